'use strict';
// Reads the build blocks of a page, and replaces them.
const { call } = require('../../native/call.js');
const { Edits } = require('../../native/edits.js');
const { textOf } = require('../../native/scan.js');
const { errorAt } = require('../../native/text.js');
const { placesOutside, scanLiveTags, scanPairs } = require('./tags.js');

/**
 * @template R
 * @typedef {import('../../native/twins.js').Steps<R>} Steps
 */
/**
 * @typedef {import('../../../types/grunt/usemin').Block} Block
 * @typedef {import('../../native/scan.js').Attribute} Attribute
 * @typedef {import('../../native/scan.js').Range} Range
 */

const MIXED = /** @type {const} */ ([
  ['defer', 'You are not supposed to mix deferred and non-deferred scripts in one block.'],
  ['async', 'You are not supposed to mix asynced and non-asynced scripts in one block.'],
]);

/** @type {Record<string, (block: Block) => string>} */
const TAGS = {
  css: ({ dest, media }) => `<link rel="stylesheet" href="${dest}"${media ? ` media="${media}"` : ''}>`,
  js: ({ dest, defer, async }) => `<script ${defer ? 'defer ' : ''}${async ? 'async ' : ''}src="${dest}"></script>`,
};

/**
 * A prefixed name such as `th:src` counts only when there is no plain one.
 * @param {Attribute[]} attributes
 */
function urlAmong(attributes) {
  const urls = attributes.filter(({ name, value }) => value && (name.endsWith('src') || name.endsWith('href')));
  return urls.find(({ name }) => name === 'src' || name === 'href') ?? urls[0];
}

/**
 * The attributes of the lines that spell a tag without angle brackets, as Pug and Slim do.
 * @param {string} body
 * @param {Range[]} markup
 * @returns {Steps<Attribute[][]>}
 */
function* bareTags(body, markup) {
  const tags = [];
  for (const lineFeed of placesOutside(body, '\n', markup)) {
    const range = { start: lineFeed + 1, end: lineEnd(body, lineFeed + 1) };
    const line = textOf(body, range).trim();
    if (line.includes('=') && !line.includes('<') && !line.startsWith('/')) tags.push(yield* scanPairs(body, range));
  }
  return tags;
}

/**
 * @param {string} text
 * @param {number} offset
 * @returns {number} Before the CRLF or LF.
 */
function lineEnd(text, offset) {
  const lineFeed = text.indexOf('\n', offset);
  return lineFeed < 0 ? text.length : lineFeed - Number(text[lineFeed - 1] === '\r');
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

/**
 * @param {Block} block
 * @param {string} body
 * @param {(message: string, offset: number) => Error} failure
 * @returns {Steps<void>}
 */
function* readBody(block, body, failure) {
  const { elements, comments } = yield* scanLiveTags(body);
  for (const comment of comments.map((range) => textOf(body, range))) {
    const [opens, closes] = [comment.startsWith('<!--[if'), comment.endsWith('<![endif]-->')];
    if (opens && !closes) block.conditionalStart = [comment];
    if (closes && !opens) block.conditionalEnd = [comment];
  }
  const bare = yield* bareTags(body, [...comments, ...elements.map(({ outer }) => outer)]);
  const sources = [...elements.map(({ attributes }) => attributes), ...bare].flatMap((attributes) => {
    const url = urlAmong(attributes);
    return url ? [{ url, attributes }] : [];
  });
  for (const { url, attributes } of sources.sort((a, b) => a.url.range.start - b.url.range.start)) {
    const named = (/** @type {string} */ name) => attributes.find((attribute) => attribute.name === name);
    const media = named('media');
    block.src.push(textOf(body, url.valueRange));
    if (media?.value) block.media = textOf(body, media.valueRange);
    for (const [flag, message] of MIXED) {
      const isSet = named(flag) !== undefined;
      if (block[flag] === !isSet) throw failure(message, url.range.start);
      block[flag] = isSet;
    }
    if (named('data-main')?.value) throw failure('require.js blocks are no more supported.', url.range.start);
  }
}

/**
 * @param {string} text
 * @param {string} file
 * @returns {Steps<{ block: Block, range: Range, lead: string }[]>} `range` takes in the whitespace round the markers
 *   where nothing else is on that side of the line; `lead` is the indent that it takes in.
 */
function* readBlocks(text, file) {
  const blocks = [];
  for (const found of yield* call('findBlocks', { filename: file, dialect: { name: 'gruntUsemin' } }, text)) {
    const { kind: type, search: searchPath, output: dest, body } = found;
    const { start, end } = found.range;
    const indent = indentAt(text, start);
    const lead = start === indent.length || text[start - indent.length - 1] === '\n' ? indent : '';
    const rest = text.slice(end, lineEnd(text, end));
    const range = { start: start - lead.length, end: rest.trim() ? end : end + rest.length };
    const raw = textOf(text, range).split(/\r?\n/);
    /** @type {Block} */
    const block = {
      type,
      dest,
      startFromRoot: false,
      indent,
      searchPath: searchPath ? [searchPath] : [],
      src: [],
      raw,
    };
    yield* readBody(block, textOf(text, body), (message, offset) =>
      errorAt({ code: 'invalid-block', message }, { text, offset: body.start + offset, file }),
    );
    blocks.push({ block, range, lead });
  }
  return blocks;
}

/**
 * @param {string} text
 * @param {string} file
 * @param {import('../../../types/grunt/usemin').Options['blockReplacements']} replacements
 * @returns {Steps<string>}
 */
function* replaceBlocks(text, file, replacements) {
  const tags = { ...TAGS, ...replacements };
  const edits = new Edits();
  for (const { block, range, lead } of yield* readBlocks(text, file)) {
    if (block.src.length === 0 || !Object.hasOwn(tags, block.type)) {
      edits.remove(range);
      continue;
    }
    const { conditionalStart = [], conditionalEnd = [], indent } = block;
    const lines = [...conditionalStart, (yield tags[block.type](block)) ?? '', ...conditionalEnd];
    const lineBreak = text[lineEnd(text, range.start)] === '\r' ? '\r\n' : '\n';
    edits.replace(range, lead + lines.join(lineBreak + indent));
  }
  return edits.apply(text);
}

module.exports = { readBlocks, replaceBlocks };
