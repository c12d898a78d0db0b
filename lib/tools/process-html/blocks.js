'use strict';
// The markers `<!-- build:TYPE:ENVS inline scoped VALUE -->` and `<!-- /build -->`, which may also be one comment.
const { findBlocks } = require('../../native/markers.js');

/**
 * @typedef {import('../../native/markers.js').Comment} Comment
 * @typedef {Comment & { fields?: Record<string, string> }} Marker Only an opener has `fields`.
 * @typedef {object} Found
 * @property {import('../../../index').ProcessHtmlBlock} block What a hook sees.
 * @property {number} offset Of the opener.
 * @property {string} text The block, with the spaces that part it from the start or the end of a line.
 * @property {string} body All that is between the markers, less the marker lines if they hold nothing else.
 * @property {string} words What follows the type and the environments.
 * @property {boolean} fillsLines No other text shares a line with it.
 */

const LINE_END = /\r\n|\r|\n/g;
const CLOSER = '/';
const FOREIGN_CLOSER = 'endbuild';

/**
 * @param {string} html
 * @param {string} word A pattern.
 * @returns {Marker[]}
 */
function markersIn(html, word) {
  const closer = String.raw`(?:<!--[ \t]*)?/(?:${word})[ \t]*-->`;
  const kind = String.raw`(?:\[(?<attr>[\w:.-]+)\]|(?<type>[\w-]+?))(?::(?<targets>[\w,.-]+?)|:(?=\s))?(?=-->|(?<=\])(?!:)|[^\w:,.(-]|$)`;
  // The words stop at a closer too, for a block that is one comment on one line.
  const opener = String.raw`<!--[ \t]*(?:${word}):${kind}(?<words>.*?)(?:(?<shut>-->)|(?<=\s)(?=${closer})|$)`;
  const pattern = new RegExp(String.raw`${opener}|${closer}|<!--\s*(?<foreign>${FOREIGN_CLOSER})\s*-->`, 'gm');
  return Array.from(html.matchAll(pattern), ({ 0: text, index: start, groups = {} }) => {
    const end = start + text.length;
    if (groups.words === undefined) return { start, end, words: groups.foreign ?? CLOSER };
    const startsBody = groups.type === 'template' && !groups.shut;
    return startsBody
      ? { start, end: end - groups.words.length, words: text, fields: { ...groups, words: '' } }
      : { start, end, words: text, fields: groups };
  });
}

/**
 * Leaves out the blocks of other tools, which `endbuild` closes.
 * @param {Marker[]} markers
 */
function ownMarkers(markers) {
  /** @type {Marker[]} */
  const own = [];
  for (const [index, marker] of markers.entries()) {
    if (marker.words !== FOREIGN_CLOSER) own.push(marker);
    // A stray one in the body of a block that is closed next ends nothing.
    else if (own.at(-1)?.fields && (own.at(-2)?.fields || markers[index + 1]?.words !== CLOSER)) own.pop();
  }
  return own;
}

/** @param {Record<string, string>} fields */
function headerOf({ attr, type, targets, words }) {
  const [, inline, scoped, value] = /^(inline(?:\s+|$))?(scoped(?:\s+|$))?(.*)$/s.exec(words.trim()) ?? [];
  return {
    type: attr ? 'attr' : type,
    attr,
    targets: targets?.split(',') ?? null,
    inline: Boolean(inline),
    scoped: Boolean(scoped),
    asset: value || undefined,
  };
}

/**
 * Where the line ends, going from `offset` in `direction`, if only spaces are in the way.
 * @param {string} html
 * @param {number} offset
 * @param {1 | -1} direction
 */
function edgeOfLine(html, offset, direction) {
  const next = () => html[direction > 0 ? offset : offset - 1];
  while (next() === ' ' || next() === '\t') offset += direction;
  return [undefined, '\n', '\r', '\uFEFF'].includes(next()) ? offset : undefined;
}

/**
 * @param {string} html
 * @param {import('../../native/markers.js').Block<Record<string, string>>} block
 * @returns {Found}
 */
function describe(html, { header, start, end, body }) {
  const [lineStart, lineEnd] = [edgeOfLine(html, start, -1), edgeOfLine(html, end, 1)];
  const text = html.slice(lineStart ?? start, lineEnd ?? end);
  const indent = html.slice(lineStart ?? start, start);
  const [bodyStart, bodyEnd] = [edgeOfLine(html, body.start, 1), edgeOfLine(html, body.end, -1)];
  let inner = html.slice(bodyStart ?? body.start, bodyEnd ?? body.end);
  if (bodyStart !== undefined) inner = inner.replace(/^(\r\n|\r|\n)/, '');
  if (bodyEnd !== undefined) inner = withoutLastLineEnd(inner);
  return {
    block: { ...headerOf(header), indent, raw: text.split(LINE_END) },
    offset: start,
    text,
    body: bodyStart === undefined && inner !== '' ? indent + inner : inner,
    words: header.words.trim(),
    fillsLines: lineStart !== undefined && lineEnd !== undefined,
  };
}

/** @param {string} text */
function withoutLastLineEnd(text) {
  const lineEnd = ['\r\n', '\n', '\r'].find((one) => text.endsWith(one)) ?? '';
  return text.slice(0, text.length - lineEnd.length);
}

/**
 * @param {string} html
 * @param {{ word: string, file?: string}} options `word` is the pattern in place of `build`.
 */
function blocksIn(html, { word, file }) {
  const comments = ownMarkers(markersIn(html, word));
  const fieldsByWords = new Map(comments.map(({ words, fields }) => [words, fields]));
  const dialect = {
    opens: (/** @type {string} */ words) => fieldsByWords.get(words),
    closes: (/** @type {string} */ words) => words === CLOSER,
    closer: `<!-- /${word} -->`,
  };
  return findBlocks(html, dialect, { file, comments }).map((block) => describe(html, block));
}

module.exports = { LINE_END, blocksIn, withoutLastLineEnd };
