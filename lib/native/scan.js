'use strict';
// What the core's parsers find in a text. Every range counts UTF-16 units, so `text.slice(start, end)` reads it.
const { call } = require('./call.js');

/**
 * @template R
 * @typedef {import('./twins.js').Steps<R>} Steps
 */
/**
 * @typedef {import('./jobs').Range} Range
 * @typedef {import('./jobs').Attribute} Attribute
 * @typedef {import('./jobs').Element} Element
 * @typedef {import('./jobs').CssReference} CssReference
 * @typedef {import('./jobs').CssImport} CssImport
 * @typedef {import('./jobs').CssStatement} CssStatement
 * @typedef {import('./jobs').JsCall} Call
 * @typedef {import('./jobs').Jobs['scanCss']['result']} CssScan
 * @typedef {import('./jobs').Jobs['scanJs']['result']} JsScan
 */

/**
 * The elements in document order, and the comments. Server tags are opaque words.
 * @param {string} html
 * @param {string[]} [names] Only elements with these names.
 * @returns {Steps<{ elements: Element[], comments: Range[] }>}
 */
function* scanHtml(html, names) {
  return yield* call('scanHtml', { names }, html);
}

/**
 * The elements that a CSS selector matches, in document order. It also knows `:contains()`, `:checked`, `:disabled`
 * and `:selected`. An `html`, `head`, `body` or `tbody` that is only implied has an empty `tag` range. Markup in a
 * conditional comment is not matched. A selector that does not parse throws `invalid-option`.
 * @param {string} html
 * @param {string} selector
 * @returns {Steps<Element[]>}
 */
function* select(html, selector) {
  return yield* call('select', { selector }, html);
}

/**
 * @param {string} value
 * @returns {Steps<Range[]>} The URLs.
 */
function* scanSrcset(value) {
  return yield* call('scanSrcset', {}, value);
}

/**
 * @param {string} css
 * @param {{ declarations?: boolean, statements?: boolean }} [options] `declarations` reads a `style` attribute.
 *   Statements and comments are listed only with `statements`.
 * @returns {Steps<CssScan>}
 */
function* scanCss(css, options = {}) {
  return yield* call('scanCss', options, css);
}

/**
 * @param {string} code
 * @returns {Steps<JsScan>}
 */
function* scanJs(code) {
  return yield* call('scanJs', {}, code);
}

/**
 * @param {Element} element
 * @param {string} name
 */
const attributeOf = (element, name) => element.attributes.find((attribute) => attribute.name === name);

/**
 * @param {string} text
 * @param {Range} range
 */
const textOf = (text, { start, end }) => text.slice(start, end);

module.exports = { attributeOf, scanCss, scanHtml, scanJs, scanSrcset, select, textOf };
