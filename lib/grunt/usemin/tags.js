'use strict';
// Start tags wherever a template has them: also in scripts and in server code, which print them later.
const { shifted } = require('../../compat/shared/inlining.js');
const { scanHtml, textOf } = require('../../native/scan.js');

/**
 * @template R
 * @typedef {import('../../native/twins.js').Steps<R>} Steps
 */
/**
 * @typedef {import('../../native/scan.js').Range} Range
 * @typedef {import('../../native/scan.js').Element} Element
 */

const SERVER_COMMENTS = [
  ['{#', '#}'],
  ['{{!--', '--}}'],
  ['{{--', '--}}'],
  ['<%--', '--%>'],
  ['<%#', '%>'],
  ['@*', '*@'],
];

/**
 * Each place of `word` that is in none of the ranges.
 * @param {string} text
 * @param {string} word
 * @param {Range[]} ranges
 */
function placesOutside(text, word, ranges) {
  const ordered = ranges.toSorted((a, b) => a.start - b.start);
  const places = [];
  let next = 0;
  for (let at = text.indexOf(word); at >= 0; at = text.indexOf(word, at + 1)) {
    while (next < ordered.length && ordered[next].end <= at) next += 1;
    if (next === ordered.length || at < ordered[next].start) places.push(at);
  }
  return places;
}

/**
 * @param {string} html
 * @returns {Steps<{ elements: Element[], comments: Range[] }>} In document order.
 */
function* scanTags(html) {
  const { elements, comments } = yield* scanHtml(html);
  const known = [...comments, ...elements.map(({ tag }) => tag)];
  const starts = placesOutside(html, '<', known).filter((at) => /[a-z]/i.test(html.charAt(at + 1)));
  const limits = [...starts, ...elements.map(({ tag }) => tag.start)].sort((a, b) => a - b);
  const printed = new Set(starts);
  // Each is scanned alone, so that the `<` of a comparison cannot swallow the tag after it.
  for (const [index, start] of limits.entries()) {
    const piece = printed.has(start) ? html.slice(start, limits[index + 1]) : '';
    if (!piece.includes('>')) continue;
    const [element] = (yield* scanHtml(piece)).elements;
    if (element) elements.push(shifted(element, start));
  }
  return { elements: elements.sort((a, b) => a.tag.start - b.tag.start), comments };
}

/**
 * The tags of a block's body, without those that a template's own comments switch off.
 * @param {string} body
 * @returns {Steps<{ elements: Element[], comments: Range[] }>}
 */
function* scanLiveTags(body) {
  const { elements, comments } = yield* scanTags(body);
  /** @param {Element} element */
  const isOff = ({ tag }) =>
    SERVER_COMMENTS.some(([opener, closer]) => {
      const opened = body.lastIndexOf(opener, tag.start);
      return opened >= 0 && body.indexOf(closer, opened) > tag.start;
    });
  return { elements: elements.filter((element) => !isOff(element)), comments };
}

/**
 * Reads `name="value"` pairs that stand in no tag, as in Pug or in a filter of Internet Explorer.
 * @param {string} text
 * @param {Range} range
 * @returns {Steps<import('../../native/scan.js').Attribute[]>} Only their names and ranges hold.
 */
function* scanPairs(text, range) {
  const opener = '<x ';
  const spaced = textOf(text, range).replaceAll('(', ' ').replaceAll(')', ' ').replaceAll(',', ' ');
  const [element] = (yield* scanHtml(`${opener}${spaced}>`)).elements;
  return shifted(element?.attributes ?? [], range.start - opener.length);
}

module.exports = { placesOutside, scanLiveTags, scanPairs, scanTags };
