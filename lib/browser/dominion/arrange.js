'use strict';
// Puts children in order with the fewest moves, since a move can cost a node its focus, scrolling and animation.
const { childrenOf, isElement } = require('./outline.js');

/** @typedef {{ node: any, weight: number, previous?: Run }} Run */

/**
 * The heaviest set of nodes that are in order already: an increasing subsequence, found with a Fenwick tree.
 * @param {any[]} present
 * @param {any[]} wanted
 * @param {(node: any) => number} weigh
 */
function settledNodes(present, wanted, weigh) {
  const places = new Map(present.map((node, index) => [node, index + 1]));
  /** @type {(Run | undefined)[]} */
  const tree = Array.from({ length: present.length + 1 });
  const weightOf = (/** @type {Run | undefined} */ run) => run?.weight ?? 0;

  /** @param {number} place */
  function heaviestUpTo(place) {
    let best;
    for (let at = place; at > 0; at -= at & -at) if (weightOf(tree[at]) > weightOf(best)) best = tree[at];
    return best;
  }

  for (const node of wanted) {
    const place = places.get(node);
    if (!place) continue;
    const previous = heaviestUpTo(place);
    const run = { node, previous, weight: weightOf(previous) + weigh(node) };
    for (let at = place; at < tree.length; at += at & -at) if (run.weight > weightOf(tree[at])) tree[at] = run;
  }
  const settled = new Set();
  for (let run = heaviestUpTo(present.length); run; run = run.previous) settled.add(run.node);
  return settled;
}

/**
 * `moveBefore` keeps a node's state, but works only within one page.
 * @param {any} parent
 * @param {any} node
 * @param {any} next
 */
function place(parent, node, next) {
  const canMove =
    parent.moveBefore &&
    isElement(node) &&
    node.isConnected &&
    parent.isConnected &&
    node.ownerDocument === parent.ownerDocument;
  if (canMove) parent.moveBefore(node, next);
  else parent.insertBefore(node, next);
}

/**
 * Children that are not wanted are left for the caller.
 * @param {any} parent
 * @param {any[]} wanted
 * @param {Set<any>} focused The focused node and those that hold it.
 */
function arrange(parent, wanted, focused) {
  const present = childrenOf(parent);
  if (wanted.every((node, index) => node === present[index])) return;
  // The focus outweighs all elements, and an element all text.
  const unit = present.length + 1;
  const settled = settledNodes(present, wanted, (node) =>
    focused.has(node) ? unit * unit : isElement(node) ? unit : 1,
  );
  // Nodes go in first to last, as a `select` chooses the first option that it is given.
  const waiting = [];
  for (const node of [...wanted, null]) {
    if (node && !settled.has(node)) waiting.push(node);
    else for (const moved of waiting.splice(0)) place(parent, moved, node);
  }
}

exports.arrange = arrange;
