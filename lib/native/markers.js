'use strict';
// Blocks as the old plugins find them: by their text, so also in a script, an attribute, or a file that is no page.
const { errorAt } = require('./text.js');

/**
 * @typedef {import('./scan.js').Range} Range
 * @typedef {Range & { words: string }} Comment `words` is what is between the delimiters, trimmed.
 */
/**
 * @template H
 * @typedef {Range & { header: H, open: Comment, close: Comment, body: Range }} Block
 */

/**
 * Each `-->` with the nearest `<!--` before it, so that a marker is found inside a conditional comment too.
 * @param {string} text
 * @returns {Comment[]}
 */
function commentsIn(text) {
  const comments = [];
  for (let first = text.indexOf('<!--'); first >= 0;) {
    const closer = text.indexOf('-->', first + 4);
    if (closer < 0) break;
    const start = text.lastIndexOf('<!--', closer - 4);
    comments.push({ start, end: closer + 3, words: text.slice(start + 4, closer).trim() });
    first = text.indexOf('<!--', closer + 3);
  }
  return comments;
}

/**
 * Pairs the markers of one dialect. A stray closer is left alone, and an unclosed block throws with its place.
 * @template H
 * @param {string} text
 * @param {{ opens: (words: string) => H | null | undefined, closes: (words: string, header: H) => boolean, closer: string }} dialect
 *   `closer` is a closing marker, for the hint.
 * @param {{ file?: string | null, comments?: Comment[] }} [options] `comments` are for a dialect with further forms.
 * @returns {Block<H>[]}
 */
function findBlocks(text, { opens, closes, closer }, { file, comments = commentsIn(text) } = {}) {
  /** @type {(open: Comment, before: string, offset: number) => Error} */
  const unclosed = (open, before, offset) => {
    const message = `this block is not closed before ${before} at line ${text.slice(0, offset).split('\n').length}`;
    return errorAt(
      { code: 'unclosed-block', message, hint: `End it with ${closer}.` },
      { text, offset: open.start, file },
    );
  };
  const blocks = [];
  let pending;
  for (const comment of comments) {
    if (pending && closes(comment.words, pending.header)) {
      const { open } = pending;
      blocks.push({
        ...pending,
        close: comment,
        start: open.start,
        end: comment.end,
        body: { start: open.end, end: comment.start },
      });
      pending = undefined;
      continue;
    }
    const header = opens(comment.words);
    if (header == null) continue;
    if (pending) throw unclosed(pending.open, 'the next one opens', comment.start);
    pending = { header, open: comment };
  }
  if (pending) throw unclosed(pending.open, 'the text ends', text.length);
  return blocks;
}

/**
 * The leading whitespace of the line that holds `offset`.
 * @param {string} text
 * @param {number} offset
 */
function indentAt(text, offset) {
  const line = text.slice(offset === 0 ? 0 : text.lastIndexOf('\n', offset - 1) + 1, offset);
  return /^[ \t]*/.exec(line)?.[0] ?? '';
}

module.exports = { commentsIn, findBlocks, indentAt };
