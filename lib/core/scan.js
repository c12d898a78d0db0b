'use strict';
// What the core's parsers find in a text. Every range counts UTF-16 units, so `text.slice(start, end)` reads it.
const { Job } = require('../native.js');

/**
 * @template R
 * @typedef {import('../twins.js').Steps<R>} Steps
 */
/**
 * @typedef {{ start: number, end: number }} Range
 * @typedef {import('../../index').Diagnostic} Diagnostic
 *
 * @typedef {object} Attribute
 * @property {string} name In lower case.
 * @property {string} value With its entities decoded.
 * @property {'"' | "'" | ''} quote
 * @property {Range} range
 * @property {Range} nameRange
 * @property {Range} valueRange Without the quotes. Empty, at the end of the name, when there is no value.
 *
 * @typedef {object} Element
 * @property {string} name In lower case.
 * @property {Attribute[]} attributes
 * @property {Range} tag The start tag.
 * @property {Range} inner
 * @property {Range} outer With the end tag, if there is one.
 * @property {boolean} selfClosing
 * @property {boolean} isVoid It can have no content, like `img`.
 * @property {'noscript' | 'conditional' | null} within Where it is markup to some browsers only.
 *
 * @typedef {object} CssReference
 * @property {string} url Unescaped.
 * @property {Range} range The URL as written, with any quotes.
 * @property {Range} whole With the `url()` round it, if there is one.
 *
 * @typedef {object} CssImport
 * @property {Range} range
 * @property {CssReference} reference
 * @property {string[]} conditions The at-rules, outermost first and without `{`, that mean the same round its rules.
 *
 * @typedef {object} CssStatement
 * @property {'open' | 'close' | 'declaration' | 'directive' | 'dangling'} role
 * @property {string} name The first word in lower case: a property, or an at-rule with its `@`.
 * @property {number} depth How many blocks it is in.
 * @property {Range} range With its `{` or `;`.
 * @property {Range[]} items The comma-separated parts of its value or prelude.
 *
 * @typedef {object} CssScan
 * @property {CssReference[]} references In declarations: `url()`, and the strings of `image-set()`.
 * @property {CssImport[]} imports Those that a browser follows: none after the first rule.
 * @property {CssStatement[]} statements
 * @property {Range[]} comments
 * @property {Diagnostic | null} problem Set when something is never closed.
 *
 * @typedef {{ range: Range, argument: string, isStatement: boolean }} Call
 *
 * @typedef {object} JsScan
 * @property {Call[]} inlines Each `__inline("path")`, also as the whole of a string.
 * @property {Call[]} writes Each `document.write` of constant text.
 * @property {Range[]} comments
 * @property {Diagnostic | null} problem Set when the script does not parse.
 */

/**
 * The elements in document order, and the comments. Server tags are opaque words.
 * @param {string} html
 * @param {string[]} [names] Only elements with these names.
 * @param {string} [having] Besides those, the elements with this attribute.
 * @returns {Steps<{ elements: Element[], comments: Range[] }>}
 */
function* scanHtml(html, names, having) {
  return yield new Job('scanHtml', { names, having }, html);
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
  return yield new Job('select', { selector }, html);
}

/**
 * @param {string} value
 * @returns {Steps<Range[]>} The URLs.
 */
function* scanSrcset(value) {
  return yield new Job('scanSrcset', {}, value);
}

/**
 * @param {string} css
 * @param {{ declarations?: boolean, statements?: boolean }} [options] `declarations` reads a `style` attribute.
 *   Statements and comments are listed only with `statements`.
 * @returns {Steps<CssScan>}
 */
function* scanCss(css, options = {}) {
  return yield new Job('scanCss', options, css);
}

/**
 * @param {string} code
 * @returns {Steps<JsScan>}
 */
function* scanJs(code) {
  return yield new Job('scanJs', {}, code);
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
