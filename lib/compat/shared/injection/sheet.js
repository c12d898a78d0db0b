'use strict';
// Injects fonts into `@font-face`, and images into backgrounds.
const { textOf } = require('../../../native/scan.js');
const { splitUrl } = require('../../../tools/common/urls.js');
const { respellRules } = require('../../../tools/tasks/respell.js');
const { asFontSrc, asSrc } = require('./formats.js');

/**
 * @template R
 * @typedef {import('../../../native/twins.js').Steps<R>} Steps
 */
/**
 * @typedef {import('../../../native/jobs').OfferedDeclaration} Declaration
 * @typedef {import('../../../tools/tasks/respell.js').Replacements} Replacements
 * @typedef {(url: string) => Steps<import('./formats.js').Encoded | null>} Match
 * @typedef {{ replacements: Replacements, count: number }} Injected
 */

const FONT_PROPERTIES = ['src'];
const IMAGE_PROPERTIES = ['background', 'background-image'];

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
function* injectFonts(css, { value, items, references }, match, lineEnd) {
  const texts = [];
  let count = 0;
  for (const [index, item] of items.entries()) {
    const reference = references.find(({ range }) => range.start >= item.start && range.end <= item.end);
    const encoded = yield* match(reference?.url ?? textOf(css, item));
    const gap = css.slice(items[index - 1]?.end ?? item.start, item.start);
    texts.push(encoded ? asFontSrc(encoded) : gap.slice(gap.trimEnd().length) + textOf(css, item));
    if (encoded) count += 1;
  }
  return { replacements: [[value, texts.join(`,${lineEnd}`)]], count };
}

/**
 * @param {Declaration} declaration
 * @param {Match} match
 * @returns {Steps<Injected>}
 */
function* injectImages({ references }, match) {
  /** @type {Replacements} */
  const replacements = [];
  for (const { url, whole } of references) {
    const encoded = yield* match(url);
    if (encoded) replacements.push([whole, asSrc(encoded)]);
  }
  return { replacements, count: replacements.length };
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
  /** @type {Match} */
  const match = (url) => sources.match(withoutFragment(url), folder);
  const counts = { nFont: 0, nImage: 0 };
  const options = { properties: [...FONT_PROPERTIES, ...IMAGE_PROPERTIES], file };
  const content = yield* respellRules(text, options, function* ({ rules, lineEnd }) {
    const changed = [];
    for (const { name, depth, declarations } of rules) {
      const isFont = name === '@font-face';
      if (!(isFont ? reach.fonts : reach.images) || (depth > 0 && !reach.nested)) continue;
      const injected = [];
      for (const declaration of declarations) {
        if (!(isFont ? FONT_PROPERTIES : IMAGE_PROPERTIES).includes(declaration.name)) continue;
        injected.push(
          yield* isFont ? injectFonts(text, declaration, match, lineEnd) : injectImages(declaration, match),
        );
      }
      const total = injected.reduce((sum, { count }) => sum + count, 0);
      if (total > 0) changed.push(injected);
      counts[isFont ? 'nFont' : 'nImage'] += total;
    }
    return changed.flat().flatMap(({ replacements }) => replacements);
  });
  return { content: mark + content, ...counts };
}

exports.injectSheet = injectSheet;
