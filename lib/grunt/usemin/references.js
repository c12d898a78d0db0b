'use strict';
// The places in a file that may name a revved file.
const { scanSheet, shifted } = require('../../compat/shared/inlining.js');
const { scanCss, scanSrcset, textOf } = require('../../native/scan.js');
const { placesOutside, scanPairs, scanTags } = require('./tags.js');

/**
 * @typedef {import('../../native/scan.js').Range & { isModule?: boolean }} Reference
 *   The URL as written, without quotes. A module of RequireJS leaves out its `.js`.
 * @typedef {import('../../native/twins.js').Steps<Reference[]>} Search
 */

/** The attributes that hold one URL. A `*` also takes prefixed forms, such as `ng-href`. */
const URL_ATTRIBUTES = new Map([
  ['a', ['*href']],
  ['area', ['*href']],
  ['image', ['src', 'href', 'xlink:href']],
  ['img', ['src']],
  ['input', ['*src']],
  ['link', ['*href']],
  ['meta', ['*content']],
  ['object', ['*data']],
  ['script', ['*src']],
  ['source', ['*src']],
  ['use', ['href', 'xlink:href']],
  ['video', ['*src', '*poster']],
]);

/** Keys are matched too, so that a colon inside one starts nothing. */
const JSON_STRING = /(:\s*)?("[^"\\\n]*(?:\\.[^"\\\n]*)*"|'[^'\n]*')/g;

/**
 * @param {string} element
 * @param {string} attribute
 */
function holdsUrl(element, attribute) {
  if (attribute.startsWith('data-')) return true;
  const names = URL_ATTRIBUTES.get(element) ?? [];
  return names.some((name) => (name.startsWith('*') ? attribute.endsWith(name.slice(1)) : attribute === name));
}

/**
 * @param {string} css
 * @param {import('../../native/scan.js').CssReference} reference
 */
function unquoted(css, { range }) {
  const quote = Number(`"'`.includes(css[range.start]));
  return { start: range.start + quote, end: range.end - quote };
}

/**
 * @param {string} css
 * @returns {Search}
 */
function* inSheet(css) {
  const { references, imports, statements } = yield* scanSheet(css);
  const found = [...references, ...imports.map((rule) => rule.reference)].map((one) => unquoted(css, one));
  for (const { name, range, role, depth } of statements) {
    // Partials and the variables of preprocessors declare things outside any rule.
    if (depth === 0 && role !== 'open') {
      found.push(...shifted(yield* inUrlFunctions(textOf(css, range), []), range.start));
    }
    if (!name.endsWith('filter')) continue;
    const pairs = yield* scanPairs(css, range);
    found.push(...pairs.filter((pair) => pair.name === 'src').map(({ valueRange }) => valueRange));
  }
  return found;
}

/**
 * A page has `url()` in `style`, but also in the attributes of SVG and of frameworks, and in its scripts.
 * @param {string} text
 * @param {import('../../native/scan.js').Range[]} skipped
 * @returns {Search}
 */
function* inUrlFunctions(text, skipped) {
  const property = 'x:';
  const found = [];
  const starts = placesOutside(text, 'url(', skipped);
  for (const [index, start] of starts.entries()) {
    const piece = text.slice(start, starts[index + 1]);
    const css = property + piece.slice(0, piece.indexOf(')') + 1);
    const [reference] = (yield* scanCss(css, { declarations: true })).references;
    if (reference) found.push(shifted(unquoted(css, reference), start - property.length));
  }
  return found;
}

/**
 * @param {string} html
 * @returns {Search}
 */
function* inPage(html) {
  const { elements, comments } = yield* scanTags(html);
  const styles = elements.filter(({ name }) => name === 'style').map(({ inner }) => inner);
  /** @type {Reference[][]} */
  const found = [yield* inUrlFunctions(html, [...comments, ...styles])];
  for (const inner of styles) found.push(shifted(yield* inSheet(textOf(html, inner)), inner.start));
  for (const element of elements) {
    for (const { name, valueRange } of element.attributes) {
      if (name === 'data-main') found.push([{ ...valueRange, isModule: true }]);
      else if (name === 'srcset' || name === 'data-srcset') {
        found.push(shifted(yield* scanSrcset(textOf(html, valueRange)), valueRange.start));
      } else if (holdsUrl(element.name, name)) found.push([valueRange]);
    }
  }
  return found.flat();
}

/**
 * @param {string} svg
 * @returns {Search}
 */
function* inDrawing(svg) {
  const images = (yield* scanTags(svg)).elements.filter(({ name }) => name === 'image');
  const links = images
    .flatMap(({ attributes }) => attributes)
    .filter(({ name }) => ['href', 'xlink:href'].includes(name));
  return links.map(({ valueRange }) => valueRange);
}

/**
 * The values of properties that are strings.
 * @param {string} json
 * @returns {Reference[]}
 */
function inJson(json) {
  const values = [...json.matchAll(JSON_STRING)].filter(([, colon]) => colon);
  return values.map(({ index, 0: whole, 1: colon }) => ({
    start: index + colon.length + 1,
    end: index + whole.length - 1,
  }));
}

const SCANNERS = new Map([
  ['html', inPage],
  ['css', inSheet],
  ['svg', inDrawing],
]);

/** @param {string} type */
const isBuiltIn = (type) => type === 'json' || SCANNERS.has(type);

/**
 * @param {string} text
 * @param {string} type
 * @returns {Search}
 */
function* findReferences(text, type) {
  const scan = SCANNERS.get(type);
  if (scan) return yield* scan(text);
  return type === 'json' ? inJson(text) : [];
}

module.exports = { findReferences, isBuiltIn };
