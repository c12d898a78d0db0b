'use strict';
// Tags that a page leaves out. An edit writes them where it would otherwise change what holds what.
const { hasEndTag } = require('../../native/as-written.js');
const { scanHtml, textOf } = require('../../native/scan.js');

/**
 * @template R
 * @typedef {import('../../native/twins.js').Steps<R>} Steps
 */
/** @typedef {import('../../native/scan.js').Element} Element */

/** @param {Element} element */
const isImplied = ({ tag }) => tag.start === tag.end;

/**
 * Like `<path/>`.
 * @param {Element} element
 */
const closesItself = ({ selfClosing, tag, outer }) => selfClosing && tag.end === outer.end;

/** @param {Element} element */
const isOpen = (element) => !element.isVoid && !element.within && !hasEndTag(element) && !closesItself(element);

/** @param {Element[]} elements Outermost first. */
const endTags = (elements) => elements.reduce((tags, { name }) => `</${name}>${tags}`, '');

/**
 * The elements that have no end tag, by the offset where they end, outermost first.
 * @param {string} html
 * @returns {Steps<Map<number, Element[]>>}
 */
function* openElements(html) {
  const byEnd = new Map();
  for (const element of (yield* scanHtml(html)).elements.filter(isOpen)) {
    if (!byEnd.has(element.outer.end)) byEnd.set(element.outer.end, []);
    byEnd.get(element.outer.end).push(element);
  }
  return byEnd;
}

/**
 * Ends what a fragment leaves open, so that it cannot swallow the rest of the page.
 * @param {string} fragment
 * @returns {Steps<string>}
 */
function* closed(fragment) {
  const { elements, comments } = yield* scanHtml(fragment);
  const comment = comments.at(-1);
  const isInComment = comment?.end === fragment.length && !/--!?>$/.test(textOf(fragment, comment));
  const open = elements.filter((element) => isOpen(element) && element.outer.end === fragment.length);
  return fragment + (isInComment ? '-->' : '') + endTags(open);
}

module.exports = { closed, closesItself, endTags, isImplied, isOpen, openElements };
