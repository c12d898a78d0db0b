'use strict';
// Injects fonts into `@font-face`, and images into backgrounds.
const { textOf } = require('../../../native/scan.js');
const { splitUrl } = require('../../../tools/common/urls.js');
const { lineEndOf, respellRules, rulesOf, valueWith } = require('../../../tools/respell/rules.js');
const { scanStrictly } = require('../../../tools/respell/strict-scan.js');
const { asFontSrc, asSrc } = require('./formats.js');

/**
 * @template R
 * @typedef {import('../../../native/twins.js').Steps<R>} Steps
 */
/**
 * @typedef {import('../../../tools/respell/rules.js').Declaration} Declaration
 * @typedef {(url: string) => Steps<import('./formats.js').Encoded | null>} Match
 * @typedef {{ value: string, count: number }} Injected
 */

/** @param {string} url */
function withoutFragment(url) {
  const { path, query } = splitUrl(url);
  return query === '?' ? path : path + query;
}

/**
 * @param {string} css
 * @param {Declaration} declaration
 * @param {Match} match
 * @param {string} lineEnd
 * @returns {Steps<Injected>}
 */
function* injectFonts(css, { items, references }, match, lineEnd) {
  const texts = [];
  let count = 0;
  for (const [index, item] of items.entries()) {
    const reference = references.find(({ range }) => range.start >= item.start && range.end <= item.end);
    const encoded = yield* match(reference?.url ?? textOf(css, item));
    const gap = css.slice(items[index - 1]?.end ?? item.start, item.start);
    texts.push(encoded ? asFontSrc(encoded) : gap.slice(gap.trimEnd().length) + textOf(css, item));
    if (encoded) count += 1;
  }
  return { value: texts.join(`,${lineEnd}`), count };
}

/**
 * @param {string} css
 * @param {Declaration} declaration
 * @param {Match} match
 * @returns {Steps<Injected>}
 */
function* injectImages(css, declaration, match) {
  /** @type {[import('../../../native/scan.js').Range, string][]} */
  const replacements = [];
  for (const { url, whole } of declaration.references) {
    const encoded = yield* match(url);
    if (encoded) replacements.push([whole, asSrc(encoded)]);
  }
  return { value: valueWith(css, declaration, replacements), count: replacements.length };
}

/**
 * @param {string} css
 * @param {import('./sources.js').Sources} sources
 * @param {{ fonts: boolean, images: boolean, nested: boolean }} reach `nested` takes in the rules inside blocks.
 * @param {{ folder?: string, file?: string }} place
 * @returns {Steps<{ content: string, nFont: number, nImage: number }>}
 */
function* injectSheet(css, sources, reach, { folder, file }) {
  // A text that was read without decoding still has its byte order mark, which would join the first word.
  const mark = css.startsWith('\uFEFF') ? '\uFEFF' : '';
  const text = css.slice(mark.length);
  const [rules, lineEnd] = [rulesOf(text, yield* scanStrictly(text, file)), lineEndOf(text)];
  /** @type {Match} */
  const match = (url) => sources.match(withoutFragment(url), folder);
  /** @type {Map<Declaration, string>} */
  const values = new Map();
  const counts = { nFont: 0, nImage: 0 };
  for (const { open, declarations } of rules) {
    const isFont = open.name === '@font-face';
    if (!(isFont ? reach.fonts : reach.images) || (open.depth > 0 && !reach.nested)) continue;
    const properties = isFont ? ['src'] : ['background', 'background-image'];
    /** @type {[Declaration, string][]} */
    const injected = [];
    let total = 0;
    for (const declaration of declarations.filter(({ name }) => properties.includes(name))) {
      const { value, count } = yield* isFont
        ? injectFonts(text, declaration, match, lineEnd)
        : injectImages(text, declaration, match);
      injected.push([declaration, value]);
      total += count;
    }
    if (total > 0) for (const [declaration, value] of injected) values.set(declaration, value);
    counts[isFont ? 'nFont' : 'nImage'] += total;
  }
  return { content: mark + respellRules(text, rules, values), ...counts };
}

exports.injectSheet = injectSheet;
