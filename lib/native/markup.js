'use strict';
// Text on its way into a page.
const { call } = require('./call.js');

/**
 * @template R
 * @typedef {import('./twins.js').Steps<R>} Steps
 */

/**
 * @param {string} value
 * @param {string} [quote] The quotes that it will stand between.
 */
function escapeAttribute(value, quote = '"') {
  return value.replaceAll('&', '&amp;').replaceAll(quote, quote === '"' ? '&quot;' : '&#39;');
}

/**
 * @param {string} name
 * @param {string} value
 */
const spellAttribute = (name, value) => `${name}="${escapeAttribute(value)}"`;

/** @param {string} text */
const escapeText = (text) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');

/**
 * Plans a new value for an attribute.
 * @param {import('./edits.js').Edits} edits
 * @param {import('./scan.js').Attribute} attribute
 * @param {string} value
 * @param {string} [quote] By default its own quotes, or else double ones.
 */
function setAttribute(edits, attribute, value, quote = attribute.quote || '"') {
  const assignment = { start: attribute.nameRange.end, end: attribute.range.end };
  edits.replace(assignment, `=${quote}${escapeAttribute(value, quote)}${quote}`);
}

/**
 * Plans the removal of an attribute, with the whitespace before it.
 * @param {import('./edits.js').Edits} edits
 * @param {string} html
 * @param {import('./scan.js').Attribute} attribute
 */
function removeAttribute(edits, html, { range }) {
  let { start } = range;
  while (' \t\n\r\f'.includes(html[start - 1])) start -= 1;
  edits.remove({ start, end: range.end });
}

/**
 * Spells code so that it cannot end its `script` element, and still computes the same. JSON stays valid too.
 * @param {string} code
 * @param {{ module?: boolean }} [options]
 * @returns {Steps<string>}
 */
function* embedScript(code, options = {}) {
  return code.includes('<') || code.includes('\0') ? yield* call('embedScript', options, code) : code;
}

/**
 * Spells a sheet so that it cannot end its `style` element.
 * @param {string} css
 * @returns {Steps<string>}
 */
function* embedStyle(css) {
  return css.includes('</') ? yield* call('embedStyle', {}, css) : css;
}

module.exports = {
  embedScript,
  embedStyle,
  escapeAttribute,
  escapeText,
  removeAttribute,
  setAttribute,
  spellAttribute,
};
