'use strict';
const { call } = require('../../native/call.js');
const { GroundupError } = require('../../native/errors.js');

/**
 * @typedef {import('../../native/jobs').Range} Range
 * @typedef {{ action: string, context: string, outPath?: string, attrs?: string }} Header
 * @typedef {Range & { header: Header, open: Range, body: Range, close: Range }} Block
 */

/**
 * The blocks that have a rule.
 * @param {string} text
 * @param {string} filename
 * @param {import('../../../types/compat/gulp-usemin-reloaded').Rules} given
 * @returns {import('../../native/twins.js').Steps<Block[]>}
 */
function* blocksIn(text, filename, given) {
  const contextsOf = (/** @type {string} */ action) =>
    Object.keys(given[action] ?? {}).filter((name) => given[action][name]);
  const rules = Object.fromEntries(Object.keys(given).map((action) => [action, contextsOf(action)]));
  try {
    const blocks = yield* call('findBlocks', { filename, dialect: { name: 'reloaded', rules } }, text);
    return blocks.map(({ action, kind: context, output: outPath, attributes: attrs, range, open, body, close }) => {
      const header = { action, context, ...(outPath && { outPath }), ...(attrs && { attrs }) };
      return { ...range, header, open, body, close };
    });
  } catch (error) {
    // An action with no rules is known by this class.
    throw error instanceof GroundupError && error.code === 'unknown-block' ? new TypeError(error.message) : error;
  }
}

exports.blocksIn = blocksIn;
