'use strict';

const TREES = 1_000;
const CHARACTERS = 8 << 20;

/**
 * A parser that keeps its latest trees.
 * @param {import('../../../types/internal/template-tree').Parse} parse
 * @returns {import('../../../types/internal/template-tree').Parse}
 */
function cached(parse) {
  /** @type {Map<string, import('../../../types/internal/template-tree').Tree>} */
  const trees = new Map();
  let characters = 0;
  return (text) => {
    let tree = trees.get(text);
    if (tree) return tree;
    tree = parse(text);
    characters += text.length;
    for (const oldest of trees.keys()) {
      if (trees.size < TREES && characters <= CHARACTERS) break;
      trees.delete(oldest);
      characters -= oldest.length;
    }
    trees.set(text, tree);
    return tree;
  };
}

exports.cached = cached;
