'use strict';
const { BRACKET_DEPTH, exceeded } = require('./limits.js');

/**
 * Lodash searches the rest of the text for the end of each tag, so many that never end take quadratic time.
 * @param {string} text
 * @param {string} opener
 * @param {string} closer
 */
function limitUnclosed(text, opener, closer) {
  const unclosed = text.slice(text.lastIndexOf(closer) + 1).split(opener, BRACKET_DEPTH + 2).length - 1;
  if (unclosed > BRACKET_DEPTH) throw exceeded(`the number of unclosed ${opener}`, BRACKET_DEPTH);
}

/**
 * The text, if Lodash can compile it as a template in linear time.
 * @param {string} text
 * @param {{ interpolate?: RegExp } | null} [settings] With its own `interpolate`, `${` is plain text.
 */
function checkedTemplate(text, settings) {
  limitUnclosed(text, '<%', '%>');
  if (!settings?.interpolate) limitUnclosed(text, '${', '}');
  return text;
}

exports.checkedTemplate = checkedTemplate;
