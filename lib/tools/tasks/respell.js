'use strict';
// Rules and tags with new values, spelled as the `css` package and cheerio print them.
const { call } = require('../../native/call.js');
const { BRACKET_DEPTH, exceeded } = require('../common/limits.js');

/**
 * @template R
 * @typedef {import('../../native/twins.js').Steps<R>} Steps
 */
/**
 * @typedef {import('../../native/jobs').Questions} Questions
 * @typedef {Questions['ruleValues']['answer']} Replacements
 */

/**
 * Throws the error of the `css` parser, whose message and fields callers know. A sound sheet never loads it.
 * @param {Questions['doubtfulSheet']['question']} sheet
 */
function doubtfulSheet({ css, file }) {
  try {
    // That package calls a sheet with no name "undefined".
    require('@adobe/css-tools').parse(css, { source: file ?? 'undefined' });
  } catch (error) {
    // It recurses at each bracket, until the stack is full.
    throw error instanceof RangeError ? exceeded('the nesting of brackets', BRACKET_DEPTH, file ?? undefined) : error;
  }
  return null;
}

/**
 * Throws if the sheet is malformed.
 * @param {string} css
 * @param {import('../../native/jobs').Jobs['respellRules']['options']} options
 * @param {(offer: Questions['ruleValues']['question']) => Steps<Replacements>} ruleValues
 * @returns {Steps<string>}
 */
function* respellRules(css, options, ruleValues) {
  return (yield* call('respellRules', options, css, { doubtfulSheet, ruleValues })).text;
}

/**
 * @param {string} html
 * @param {import('../../native/jobs').ChangedTag[]} tags
 * @returns {Steps<string>}
 */
function* respellTags(html, tags) {
  return tags.length > 0 ? (yield* call('respellTags', { tags }, html)).text : html;
}

module.exports = { doubtfulSheet, respellRules, respellTags };
