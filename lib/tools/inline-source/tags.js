'use strict';
// Finds the tags that ask to be inlined.
const { hasEndTag } = require('../../native/as-written.js');
const { attributeOf, scanHtml, textOf } = require('../../native/scan.js');
const { typeNamed } = require('./kinds.js');

/**
 * @typedef {import('../../native/scan.js').Element} Element
 * @typedef {import('../../native/scan.js').Range} Range
 *
 * @typedef {object} MarkedTag
 * @property {Element} element
 * @property {string} text What the element's ranges count in: the page, or a part of it.
 * @property {Range} match In the page: the start tag, with the end tag if only whitespace comes between.
 * @property {Range | null} whole In the page: the element, if it has a body that `match` leaves out.
 */

const UNMARKED_NAMES = ['script', 'link', 'img', 'object'];

/**
 * @param {Element} element
 * @param {string} marker
 */
function isMarked(element, marker) {
  if (!marker) return UNMARKED_NAMES.includes(element.name);
  const attribute = attributeOf(element, marker);
  return attribute !== undefined && attribute.value !== 'false';
}

/**
 * @param {string} text
 * @param {Element} element
 */
function endOfMatch(text, element) {
  if (hasEndTag(element) && textOf(text, element.inner).trim() === '') return element.outer.end;
  // A void element has no end tag, but people write one.
  const [endTag, { end }] = [`</${element.name}>`, element.tag];
  return text.slice(end, end + endTag.length).toLowerCase() === endTag ? end + endTag.length : end;
}

/** @param {Element} element */
function isTemplate(element) {
  const type = element.name === 'script' && attributeOf(element, 'type')?.value;
  return Boolean(type) && !['js', 'json'].includes(typeNamed(type));
}

/**
 * Text to a browser, but markup to whatever reads it later: templates, and comments that open like a condition.
 * @param {string} text
 * @param {Element[]} elements
 * @param {Range[]} comments
 */
function dormantParts(text, elements, comments) {
  const conditions = comments.filter(({ start }) => ['<!--[', '<!--i'].some((open) => text.startsWith(open, start)));
  const parts = [
    ...elements.filter((element) => isTemplate(element) && !element.selfClosing).map(({ inner }) => inner),
    ...conditions.map(({ start, end }) => ({ start: start + '<!--'.length, end })),
  ];
  return parts.filter((part) => textOf(text, part).includes('<'));
}

/**
 * @param {string} html
 * @param {string} marker In lower case. If empty, every tag that can be inlined counts.
 * @returns {import('../../native/twins.js').Steps<MarkedTag[]>} In the order of the page.
 */
function* findMarkedTags(html, marker) {
  /** @type {MarkedTag[]} */
  const found = [];
  const parts = [{ start: 0, end: html.length, isDormant: false }];
  for (const part of parts) {
    const text = textOf(html, part);
    const inPage = (/** @type {Range} */ { start, end }) => ({ start: part.start + start, end: part.start + end });
    const { elements, comments } = yield* scanHtml(text, UNMARKED_NAMES, marker || undefined);
    for (const element of elements.filter((candidate) => isMarked(candidate, marker))) {
      const end = endOfMatch(text, element);
      const goesOn = element.outer.end > end;
      const hasBody = goesOn && hasEndTag(element) && !element.selfClosing;
      const match = inPage({ start: element.tag.start, end });
      found.push({ element, text, match, whole: hasBody ? inPage(element.outer) : null });
      // What follows `<script/>` scans as its code, but is markup again once the tag is replaced.
      if (goesOn && element.selfClosing && element.name === 'script')
        parts.push({ ...part, ...inPage({ start: end, end: element.outer.end }) });
    }
    if (part.isDormant) continue;
    for (const range of dormantParts(text, elements, comments)) parts.push({ ...inPage(range), isDormant: true });
  }
  return found.sort((a, b) => a.match.start - b.match.start);
}

exports.findMarkedTags = findMarkedTags;
