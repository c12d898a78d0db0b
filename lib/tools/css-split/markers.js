'use strict';
// The comments at which a sheet can be cut.
const { textOf } = require('../../native/scan.js');

/**
 * @typedef {import('../../native/scan.js').Range} Range
 * @typedef {import('../../native/scan.js').CssScan} CssScan
 */

/**
 * The name in a comment of the form `==|== some name ====`.
 * @param {string} comment
 */
function nameIn(comment) {
  const words = /^={2,}[ \t]*\|[ \t]*={2,}(?!=)(.*)==$/.exec(comment.slice(2, -2).trim());
  return words?.[1].replace(/(?<!=)=+$/, '').trim();
}

/**
 * Where the comment's line starts, if nothing else is on it.
 * @param {string} text
 * @param {Range} comment
 */
function lineOf(text, { start, end }) {
  while (text[start - 1] === ' ' || text[start - 1] === '\t') start -= 1;
  while (text[end] === ' ' || text[end] === '\t') end += 1;
  return [text[start - 1], text[end]].every((next = '\n') => '\r\n'.includes(next)) ? start : undefined;
}

/**
 * A marker is `isBetweenRules` unless a block is open there, or a browser reads what precedes it as part of a rule.
 * @param {string} text
 * @param {CssScan} scan
 */
function findMarkers(text, { comments, statements }) {
  const markers = [];
  const items = [...statements, ...comments.map((range) => ({ role: 'comment', name: '', range }))];
  let [depth, done, isBetweenRules] = [0, 0, true];
  for (const { role, name, range } of items.sort((a, b) => a.range.start - b.range.start)) {
    if (text.slice(done, range.start).trim()) isBetweenRules = false;
    if (role === 'comment') {
      const [title, start] = [nameIn(textOf(text, range)), lineOf(text, range)];
      if (title && start !== undefined)
        markers.push({ title, start, isBetweenRules: isBetweenRules && range.start >= done });
    } else {
      const endsRule = role === 'close' ? depth === 1 : role === 'directive' && depth === 0 && name.startsWith('@');
      depth = Math.max(0, depth + Number(role === 'open') - Number(role === 'close'));
      isBetweenRules = endsRule;
    }
    done = Math.max(done, range.end);
  }
  return markers;
}

module.exports = { findMarkers };
