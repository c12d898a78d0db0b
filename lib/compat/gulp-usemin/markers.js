'use strict';
const { call } = require('../../native/call.js');
const { GroundupError } = require('../../native/errors.js');

/**
 * @typedef {import('../../native/jobs').Range} Range
 * @typedef {Range & { header: Header, body: Range }} Block
 *
 * @typedef {object} Header
 * @property {string} id
 * @property {string} [folder] Where the sources are.
 * @property {string} [url] The output, as its tag spells it.
 * @property {string} [name] The output, as a file.
 */

/**
 * Every match of a user's pattern, whatever its flags and its `lastIndex`.
 * @param {string} text
 * @param {RegExp} pattern
 */
const matchesOf = (text, pattern) => [...text.matchAll(new RegExp(pattern, `${pattern.flags.replace(/[gy]/g, '')}g`))];

/** @param {RegExpExecArray} match */
const rangeOf = ({ 0: marker, index }) => ({ start: index, end: index + marker.length });

/**
 * @param {string} text
 * @param {string} filename
 * @param {{ startReg?: RegExp, endReg?: RegExp }} patterns
 * @returns {import('../../native/twins.js').Steps<Block[]>}
 */
function* blocksIn(text, filename, { startReg, endReg }) {
  const [starts, ends] = [startReg, endReg].map((own) => (own ? matchesOf(text, own) : undefined));
  const [openers, closers] = [starts?.map(rangeOf), ends?.map(rangeOf)];
  const ownHeaders = new Map(
    starts?.map(({ index, 1: id, 2: folder, 3: url, 4: name }) => [index, { id, folder, url, name }]),
  );
  try {
    const blocks = yield* call('findBlocks', { filename, dialect: { name: 'gulpUsemin', openers, closers } }, text);
    return blocks.map(({ kind: id, search: folder, output: url, range, body }) => {
      const header = ownHeaders.get(range.start) ?? { id, folder, url, name: url.replace(/^\/(?=.)/, '') };
      return { ...range, header, body };
    });
  } catch (error) {
    if (endReg && error instanceof GroundupError && error.code === 'unclosed-block')
      error.hint = `End it with a match of ${endReg}.`;
    throw error;
  }
}

module.exports = { blocksIn, matchesOf };
