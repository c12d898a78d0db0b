'use strict';
// Which node of the current tree stands for which node of the plan.

/** @typedef {import('./outline.js').Item} Item */

/**
 * Items by key. Each list is reversed, so that `pop` gives document order.
 * @param {Item[]} items
 */
function byKey(items) {
  /** @type {Map<string, Item[]>} */
  const groups = new Map();
  for (const item of [...items].reverse()) {
    const group = groups.get(item.key);
    if (group) group.push(item);
    else groups.set(item.key, [item]);
  }
  return groups;
}

/**
 * @param {Item[] | undefined} group
 * @param {(item: Item) => boolean} isFree
 */
function takeFrom(group, isFree) {
  let item = group?.pop();
  while (item && !isFree(item)) item = group?.pop();
  return item;
}

/**
 * A node is first sought under its parent's counterpart, so that rows with like contents each keep their own.
 * @param {Item[]} current
 * @param {Item[]} plan
 * @returns {Map<Item, Item>} From the plan's item to the current one.
 */
function match(current, plan) {
  /** @type {Map<Item, Item>} */
  const matches = new Map();
  /** @type {Set<Item>} */
  const taken = new Set();
  const isFree = (/** @type {Item} */ item) => !taken.has(item);

  /**
   * @param {Item} planned
   * @param {Item} kept
   */
  function pairTrees(planned, kept) {
    const pairs = [[planned, kept]];
    for (const [parent, keptParent] of pairs) {
      matches.set(parent, keptParent);
      taken.add(keptParent);
      if (parent.children.length === 0) continue;
      const groups = byKey(keptParent.children);
      for (const child of parent.children) {
        const found = !matches.has(child) && takeFrom(groups.get(child.key), isFree);
        if (found) pairs.push([child, found]);
      }
    }
  }

  /**
   * @param {Item['knownBy']} knownBy
   * @param {(item: Item) => boolean} canMove
   */
  function pairMoved(knownBy, canMove) {
    const groups = byKey(current.filter((item) => item.knownBy === knownBy && isFree(item) && canMove(item)));
    for (const item of plan) {
      const found = item.knownBy === knownBy && !matches.has(item) && takeFrom(groups.get(item.key), isFree);
      if (found) pairTrees(item, found);
    }
  }

  pairTrees(plan[0], current[0]);
  pairMoved('id', () => true);

  // A field that every row has goes with its row, or what was typed in it would turn up in a new one.
  const inRemovedRow = new Set();
  for (const item of current)
    if (isFree(item) && (item.knownBy === 'id' || inRemovedRow.has(item.parent))) inRemovedRow.add(item);
  const repeats = byKey(inRemovedRow.size > 0 ? current : []);
  pairMoved('content', (item) => !inRemovedRow.has(item) || repeats.get(item.key)?.length === 1);
  return matches;
}

exports.match = match;
