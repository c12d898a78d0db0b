'use strict';
// Makes one tree like another.
const { arrange } = require('./arrange.js');
const { rememberChoices } = require('./choices.js');
const { rememberFocus } = require('./focus.js');
const { match } = require('./match.js');
const { isElement, outline } = require('./outline.js');

/** @typedef {import('./outline.js').Item} Item */

const BOUND = 'data-js-binded';

/**
 * An equal value is not set again, as that would reload a frame or a video.
 * @param {Element} kept
 * @param {Element} planned
 * @param {boolean} removesAttributes
 */
function copyAttributes(kept, planned, removesAttributes) {
  for (const { name, value, namespaceURI } of Array.from(planned.attributes)) {
    if (name === 'id' || kept.getAttributeNode(name)?.value === value) continue;
    if (namespaceURI) kept.setAttributeNS(namespaceURI, name, value);
    else kept.setAttribute(name, value);
  }
  for (const { name } of removesAttributes ? Array.from(kept.attributes) : []) {
    if (name !== 'id' && name !== BOUND && !planned.getAttributeNode(name)) kept.removeAttribute(name);
  }
}

/**
 * @param {any} kept
 * @param {any} planned
 */
function copyText(kept, planned) {
  if (typeof kept.data !== 'string' || kept.nodeType !== planned.nodeType || kept.data === planned.data) return;
  // In xmldom `data`, `nodeValue` and `length` are separate fields, and an instruction has no `replaceData`.
  if (kept.replaceData) kept.replaceData(0, kept.data.length, planned.data);
  else kept.data = kept.nodeValue = planned.data;
}

/** @param {Item} item */
function detach({ node, parent }) {
  if (parent && node.parentNode === parent.node) parent.node.removeChild(node);
}

/**
 * @param {any} current
 * @param {any} plan
 * @param {boolean} removesAttributes
 */
function patch(current, plan, removesAttributes) {
  const [before, after] = [outline(current), outline(plan)];
  const matches = match(before, after);
  const focus = rememberFocus(current);
  const restoreChoices = rememberChoices(matches);
  const nodeFor = (/** @type {Item} */ item) => (matches.get(item) ?? item).node;

  const kept = new Set(matches.values());
  const holdsKept = new Set();
  for (const item of [...before].reverse()) if (kept.has(item) || holdsKept.has(item)) holdsKept.add(item.parent);
  const dropped = before.filter((item) => item.parent && kept.has(item.parent) && !kept.has(item));
  // One that holds a kept node goes last, so that the kept one never leaves the page.
  const goesLast = (/** @type {Item} */ item) => holdsKept.has(item);
  dropped.filter((item) => !goesLast(item)).forEach(detach);
  // A document has room for one element only.
  const top = current.nodeType === 9 && current.documentElement;
  if (top && !after[0].children.some((item) => nodeFor(item) === top))
    current.createDocumentFragment().appendChild(top);
  // A new parent must not bring the double of a kept node into the page.
  after.filter((item) => item.parent && !matches.has(item.parent) && matches.has(item)).forEach(detach);

  // Parents are placed before their children, so the two may even change places.
  for (const item of after)
    if (item.children.length > 0) arrange(nodeFor(item), item.children.map(nodeFor), focus.holders);
  dropped.filter(goesLast).forEach(detach);
  restoreChoices();

  for (const [{ node: planned }, { node }] of [...matches].reverse()) {
    if (!isElement(node)) copyText(node, planned);
    else if (isElement(planned)) copyAttributes(node, planned, removesAttributes);
  }
  focus.restore();
}

module.exports = { BOUND, patch };
