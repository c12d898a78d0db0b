'use strict';
// Replaces the named blocks of one page.
const { Edits } = require('../../native/edits.js');
const { commentsIn, findBlocks } = require('../../native/markers.js');
const { textOf } = require('../../native/scan.js');
const { itemsOf } = require('./items.js');

/**
 * @typedef {import('../../../index').HtmlReplaceOptions & { cwd: string }} Settings
 */

const dialect = {
  opens: (/** @type {string} */ words) => /^build:(\w+(?:-\w+)*)$/i.exec(words)?.[1],
  closes: (/** @type {string} */ words) => words.toLowerCase() === 'endbuild',
  closer: '<!-- endbuild -->',
};

/**
 * @param {string} html
 * @param {Settings} settings
 */
function blocksOf(html, { filename }) {
  const markers = commentsIn(html).filter(
    ({ words }) => dialect.opens(words) || dialect.closes(words) || words === '/build',
  );
  // What `/build` closes belongs to processhtml.
  const comments = markers.filter(
    ({ words }, index) => dialect.closes(words) || markers[index + 1]?.words !== '/build',
  );
  return findBlocks(html, dialect, { file: filename, comments });
}

/**
 * The indent of a block, and the line ends that touch it.
 * @param {string} html
 * @param {import('../../native/scan.js').Range} block
 */
function surroundingsOf(html, { start, end }) {
  let from = start;
  while (html[from - 1] === ' ' || html[from - 1] === '\t') from -= 1;
  const before = ['\r\n', '\n'].find((lineEnd) => html.endsWith(lineEnd, from)) ?? '';
  const after = ['\r\n', '\n'].find((lineEnd) => html.startsWith(lineEnd, end)) ?? '';
  return { indent: html.slice(from, start), before, after, start: from - before.length, end: end + after.length };
}

/**
 * @param {string} html
 * @param {import('../../native/markers.js').Block<string>} block
 * @param {Map<string, unknown>} tasks
 * @param {Settings} settings
 */
function itemsFor(html, { header, open, close, body }, tasks, settings) {
  const resolveFrom = settings.resolvePaths ? settings.cwd : undefined;
  const items = tasks.has(header) ? itemsOf(tasks.get(header), settings.filename, { resolveFrom }) : [];
  if (items.length === 0 && settings.keepUnassigned) items.push(textOf(html, body).trim());
  return settings.keepBlockTags ? [textOf(html, open), ...items, textOf(html, close)] : items;
}

/**
 * @param {string} html
 * @param {Map<string, unknown>} tasks
 * @param {Settings} settings
 */
function replaceNamedBlocks(html, tasks, settings) {
  const edits = new Edits();
  // A page of one line stays one line.
  const pageLineEnd = /\r?\n/.exec(html)?.[0] ?? '';
  let previous = { end: html.startsWith('\uFEFF') ? 1 : 0, endsLine: true };
  for (const block of blocksOf(html, settings)) {
    const { indent, before, after, start, end } = surroundingsOf(html, block);
    const lines = itemsFor(html, block, tasks, settings).map((item) => indent + item);
    // At the start of the page, or of the line that the last block has begun, no line end is left to take.
    const isOnFreshLine = previous.endsLine && start + before.length === previous.end;
    const lineEnd = isOnFreshLine ? before || after : before;
    const separator = lineEnd || (isOnFreshLine && end === html.length ? pageLineEnd : '');
    const text = (isOnFreshLine ? '' : before) + lines.join(separator) + (lines.length > 0 ? lineEnd : '');
    edits.replace({ start: Math.max(start, previous.end), end }, text);
    previous = { end, endsLine: lineEnd !== '' };
  }
  return edits.apply(html);
}

exports.replaceNamedBlocks = replaceNamedBlocks;
