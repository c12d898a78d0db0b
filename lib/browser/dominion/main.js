'use strict';
// Updates a DOM tree in place, and binds controllers to it. It runs in browsers too, so it needs nothing of Node.
const { Errors } = require('../error-kinds.js');
const { backwards, isElement, outline } = require('./outline.js');
const { BOUND, patch } = require('./patch.js');

/**
 * @typedef {import('./outline.js').Item} Item
 * @typedef {import('../../../types/dominion').Controllers<any>} Controllers
 */

/**
 * The repeats of an id get `~2`, `~3` and so on, in document order.
 * @param {Item[]} items
 */
function idsOf(items) {
  /** @type {Map<Item | undefined, string>} */
  const ids = new Map();
  /** @type {Map<string, number>} */
  const uses = new Map();
  for (const item of items) {
    const plain = item.parent && item.knownBy === 'place' ? `${ids.get(item.parent)}>${item.key}` : item.key;
    let [id, count] = [plain, uses.get(plain) ?? 1];
    while (uses.has(id)) id = `${plain}~${++count}`;
    uses.set(id, 1).set(plain, count);
    ids.set(item, id);
  }
  return ids;
}

/** @param {any} root */
function map(root) {
  const items = outline(root);
  const ids = idsOf(items);
  const idOf = (/** @type {Item | undefined} */ item) => ids.get(item) ?? '';
  return new Map(
    backwards(items[0]).map((item) => {
      const id = idOf(item);
      return [id, { id, node: item.node, parentId: idOf(item.parent), children: item.children.map(idOf) }];
    }),
  );
}

/**
 * @param {any} root
 * @param {Controllers} controllers
 * @param {boolean} [force]
 */
function bind(root, controllers, force = false) {
  const errors = [];
  for (const { node } of backwards(outline(root)[0])) {
    const name = isElement(node) && node.getAttribute('data-js');
    if (!name || (!force && node.getAttribute(BOUND))) continue;
    const controller = controllers?.[name];
    // What every object inherits is no controller.
    if (typeof controller === 'function' && controller !== Reflect.get(Object.prototype, name)) {
      controller.call(controllers, node);
      node.setAttribute(BOUND, 'true');
    } else errors.push(new Errors.NotFound('controller not found', name));
  }
  return errors;
}

/**
 * @param {any} current
 * @param {any} plan
 * @param {Controllers | null} [controllers]
 * @param {boolean | import('../../../types/dominion').UpdateOptions} [options] A boolean stands for `forceBind`.
 */
function update(current, plan, controllers, options = false) {
  const { forceBind = false, removeAttributes = false } =
    options && typeof options === 'object' ? options : { forceBind: options };
  patch(current, plan, removeAttributes);
  if (controllers) bind(current, controllers, forceBind);
}

exports.DOMinion = { map, update, bind };
