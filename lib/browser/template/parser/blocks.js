'use strict';
// Tokens to a tree.
const { exceeded } = require('../rendering.js');
const { Position } = require('./place.js');

/** @typedef {import('./tags.js').Token} Token */

const BLOCK_DEPTH = 200;

/**
 * A closing tag takes the nearest open block of its name, and what was opened since then has no match.
 * @param {Token[]} tokens
 */
function dropUnmatched(tokens) {
  /** @type {Token[]} */
  const open = [];
  /** @type {Map<string | undefined, number>} */
  const counts = new Map();
  const count = (/** @type {Token} */ { opens }, by = 1) => counts.set(opens, (counts.get(opens) ?? 0) + by);
  const matched = new Set();
  for (const token of tokens) {
    const { type, name, raw } = token.node ?? {};
    if (type === 'value' && !raw && name[0] === '$' && counts.get(name.slice(1))) token.closes = name.slice(1);
    if (token.opens !== undefined) {
      open.push(token);
      count(token);
    } else if (counts.get(token.closes)) {
      let opening;
      do count((opening = /** @type {Token} */ (open.pop())), -1);
      while (opening.opens !== token.closes);
      matched.add(opening).add(token);
    }
  }
  return tokens.filter((token) => (token.opens ?? token.closes) === undefined || matched.has(token));
}

/** @param {Token[]} all */
function nest(all) {
  const tokens = dropUnmatched(all);
  let next = 0;
  /** @param {Position} [position] */
  const placeIn = (position) => position?.passValue(tokens[next]?.text ?? '') ?? 'text';

  /** @type {(position: Position | undefined, depth: number) => import('../../../../types/internal/template-tree').Node[]} */
  function bodyOf(position, depth) {
    /** @type {import('../../../../types/internal/template-tree').Node[]} */
    const nodes = [];
    while (next < tokens.length) {
      const { text, node, opens, closes, at } = tokens[next++];
      if (closes !== undefined) break;
      if (text) {
        position?.passText(text);
        nodes.push(typeof nodes.at(-1) === 'string' ? nodes.pop() + text : text);
        continue;
      }
      if (node.type === 'partial' || node.type === 'loop') node.at = at;
      if (opens !== undefined) {
        if (depth === BLOCK_DEPTH) throw exceeded('the nesting of blocks', BLOCK_DEPTH);
        const skipped = position?.states ?? [];
        node.body = bodyOf(node.type === 'translation' ? undefined : position, depth + 1);
        if (node.type === 'if' || node.type === 'loop') position?.join(skipped);
        if (node.body.length === 0) continue;
      }
      if (!node.body || node.type === 'translation') node.place = placeIn(position);
      nodes.push(node);
    }
    return nodes;
  }

  return bodyOf(new Position(), 0);
}

exports.nest = nest;
