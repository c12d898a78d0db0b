'use strict';
// What identifies each node of a tree. Only the DOM that xmldom shares with browsers is used.

/**
 * @typedef {object} Item
 * @property {any} node
 * @property {Item | undefined} parent
 * @property {Item[]} children
 * @property {string} key
 * @property {'id' | 'content' | 'place'} knownBy A key by place holds only under its parent; the others hold anywhere.
 */

/** By `nodeType`, from 2. */
const KINDS = [
  'Attribute',
  'Text',
  'CDATA Section',
  'Entity Reference',
  'Entity',
  'Processing Instruction',
  'Comment',
  'Document',
  'Document Type',
  'Document Fragment',
  'Notation',
];

/** @param {any} node */
const isElement = (node) => node.nodeType === 1;

/** @param {any} node */
function childrenOf(node) {
  const children = [];
  for (let child = node.firstChild; child; child = child.nextSibling) children.push(child);
  return children;
}

/**
 * @param {any} node
 * @param {number} index
 * @returns {Pick<Item, 'key' | 'knownBy'>}
 */
function identify(node, index) {
  if (!isElement(node)) return { key: `${KINDS[node.nodeType - 2]}[${index}]`, knownBy: 'place' };
  const { tagName, firstChild } = node;
  const id = node.getAttribute('id');
  if (id) return { key: `${tagName}#${id}`, knownBy: 'id' };
  const marks = ['name', 'src', 'href']
    .filter((name) => node.getAttribute(name))
    .map((name) => `|${name}:${node.getAttribute(name)}`);
  if (marks.length > 0) return { key: tagName + marks.join(''), knownBy: 'content' };
  if (firstChild?.nodeType === 3 && !firstChild.nextSibling && firstChild.data) {
    return { key: `${tagName}=${firstChild.data.replace(/\s/g, '')}`, knownBy: 'content' };
  }
  return { key: `${tagName}[${index}]`, knownBy: 'place' };
}

/**
 * A snapshot of a tree, in document order.
 * @param {any} root
 */
function outline(root) {
  const items = [];
  /** @type {Item[]} */
  const pending = [{ node: root, parent: undefined, children: [], key: 'root', knownBy: 'place' }];
  for (let item = pending.pop(); item; item = pending.pop()) {
    const parent = item;
    items.push(item);
    item.children = childrenOf(item.node).map((node, index) => ({
      node,
      parent,
      children: [],
      ...identify(node, index),
    }));
    for (let index = item.children.length - 1; index >= 0; index--) pending.push(item.children[index]);
  }
  return items;
}

/**
 * Depth first, with the last child first.
 * @param {Item} root
 */
function backwards(root) {
  const [items, pending] = [/** @type {Item[]} */ ([]), [root]];
  for (let item = pending.pop(); item; item = pending.pop()) {
    items.push(item);
    for (const child of item.children) pending.push(child);
  }
  return items;
}

module.exports = { backwards, childrenOf, isElement, outline };
