'use strict';
// The entries that remove elements or change what they hold.
const { embedScript, embedStyle, escapeText } = require('../../native/markup.js');
const { attributeOf, select } = require('../../native/scan.js');
const { closed, closesItself, endTags, isImplied, isOpen, openElements } = require('./open-elements.js');

/**
 * @template R
 * @typedef {import('../../native/twins.js').Steps<R>} Steps
 */
/**
 * @typedef {import('../../native/scan.js').Element} Element
 * @typedef {import('./page.js').Step} Step
 */

/** A browser drops a line end that comes first in these. */
const PREFORMATTED = new Set(['pre', 'textarea', 'listing']);
const FIRST_LINE_END = /^(\r\n?|\n)/;

/** @param {Element} element */
const holdsCode = ({ name }) => name === 'script' || name === 'style';

/** @param {Element[]} elements In document order. */
function outermost(elements) {
  let end = -1;
  return elements.filter(({ outer }) => {
    if (outer.end <= end) return false;
    end = outer.end;
    return true;
  });
}

/**
 * What an entry puts into each element that can hold something, spelled for that place.
 * @param {Step} step
 * @returns {Steps<[Element, string][]>}
 */
function* contentsFor({ html, elements, entry: { kind, content } }) {
  const ordinary = kind === 'text' ? escapeText(content) : yield* closed(content);
  // In SVG, code is ordinary text with entities.
  const inSvg = elements.some(holdsCode) ? yield* select(html, 'svg :is(script, style):not(foreignObject *)') : [];
  const svgStarts = new Set(inSvg.map(({ tag }) => tag.start));
  /** @type {[Element, string][]} */
  const contents = [];
  for (const element of elements.filter(({ isVoid }) => !isVoid)) {
    const module = attributeOf(element, 'type')?.value === 'module';
    if (!holdsCode(element) || svgStarts.has(element.tag.start)) contents.push([element, ordinary]);
    else
      contents.push([
        element,
        yield* element.name === 'style' ? embedStyle(content) : embedScript(content, { module }),
      ]);
  }
  return contents;
}

/**
 * Replaces a part of what an element holds.
 * @param {Step} step
 * @param {Element} element
 * @param {import('../../native/scan.js').Range} range
 * @param {string} content
 * @returns {Steps<void>}
 */
function* put({ edits }, element, range, content) {
  const { name, tag, inner } = element;
  const isFirst = range.start === inner.start;
  let lead = isFirst && PREFORMATTED.has(name) && FIRST_LINE_END.test(content) ? '\n' : '';
  // Without its start tag, a body would lose a first script or link to the head.
  if (isFirst && name === 'body' && isImplied(element) && (yield* select(content, 'head > *')).length > 0)
    lead = '<body>';
  if (!closesItself(element)) edits.replace(range, lead + content);
  else edits.replace({ start: tag.end - '/>'.length, end: tag.end }, `>${lead}${content}</${name}>`);
}

/**
 * @param {Step} step
 * @returns {Steps<void>}
 */
function* remove({ html, elements, edits }) {
  const open = yield* openElements(html);
  for (const element of outermost(elements)) {
    // Its start tag may be all that ends these. What ends an open one of the same name ends them as well.
    const ended = open.get(element.outer.start) ?? [];
    const staysOpen = isImplied(element) || (isOpen(element) && ended[0]?.name === element.name);
    edits.replace(element.outer, staysOpen ? '' : endTags(ended));
    open.set(element.outer.end, staysOpen ? ended : []);
  }
}

/**
 * @param {Step} step
 * @returns {Steps<void>}
 */
function* append(step) {
  const open = yield* openElements(step.html);
  // Inner ones first, since several may end at one offset.
  for (const [element, content] of (yield* contentsFor(step)).reverse()) {
    const { end } = element.inner;
    const ending = open.get(end) ?? [];
    const firstChild = ending.findIndex(({ tag }) => tag.start >= element.tag.end);
    const children = firstChild < 0 ? [] : ending.splice(firstChild);
    yield* put(step, element, { start: end, end }, endTags(children) + content);
  }
}

/**
 * @param {Step} step
 * @returns {Steps<void>}
 */
function* prepend(step) {
  for (const [element, content] of yield* contentsFor(step)) {
    let { start } = element.inner;
    if (PREFORMATTED.has(element.name))
      start += FIRST_LINE_END.exec(step.html.slice(start, start + 2))?.[0].length ?? 0;
    yield* put(step, element, { start, end: start }, content);
  }
}

/**
 * @param {Step} step
 * @returns {Steps<void>}
 */
function* text(step) {
  for (const [element, content] of yield* contentsFor({ ...step, elements: outermost(step.elements) })) {
    yield* put(step, element, element.inner, content);
  }
}

module.exports = { append, prepend, remove, text };
