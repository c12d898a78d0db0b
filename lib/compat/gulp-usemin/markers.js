'use strict';
const { commentsIn, findBlocks } = require('../../native/markers.js');

/**
 * @typedef {object} Header
 * @property {string} id
 * @property {string} [folder] Where the sources are.
 * @property {string} [url] The output, as its tag spells it.
 * @property {string} [name] The output, as a file.
 */

const OPENER = /^build:(\w+)(?:\(([^)]+)\))?(?:\s+(\/?(\S+)))?$/i;
const CLOSER = /^endbuild$/i;

/**
 * Every match of a user's pattern, whatever its flags and its `lastIndex`.
 * @param {string} text
 * @param {RegExp} pattern
 */
const matchesOf = (text, pattern) => [...text.matchAll(new RegExp(pattern, `${pattern.flags.replace(/[gy]/g, '')}g`))];

/**
 * @param {string} text
 * @param {string} file
 * @param {{ startReg?: RegExp, endReg?: RegExp }} patterns
 * @returns {import('../../native/markers.js').Block<Header>[]}
 */
function blocksIn(text, file, { startReg, endReg }) {
  const comments = commentsIn(text);
  /** @type {(own: RegExp | undefined, grammar: RegExp) => (import('../../native/markers.js').Comment & { groups: string[] })[]} */
  const find = (own, grammar) =>
    own
      ? matchesOf(text, own).map((groups) => {
          return { start: groups.index, end: groups.index + groups[0].length, words: groups[0], groups };
        })
      : comments.flatMap((comment) => {
          const groups = grammar.exec(comment.words);
          return groups ? { ...comment, groups } : [];
        });
  const [openers, closers] = [find(startReg, OPENER), find(endReg, CLOSER)];
  const headers = new Map(
    openers.map(({ words, groups: [, id, folder, url, name] }) => [words, { id, folder, url, name }]),
  );
  const closing = new Set(closers.map(({ words }) => words));
  return findBlocks(
    text,
    {
      opens: (words) => headers.get(words),
      closes: (words) => closing.has(words),
      closer: endReg ? `a match of ${endReg}` : '<!-- endbuild -->',
    },
    { file, comments: [...openers, ...closers].sort((a, b) => a.start - b.start) },
  );
}

module.exports = { blocksIn, matchesOf };
