'use strict';
// A search of the text, because a watcher needs the imports of a script that does not parse, too.
const path = require('node:path');
const { isFile, readText } = require('../common/files.js');
const { beside } = require('./imports.js');

const SPECIFIER =
  /\b(?<keyword>import|from|require)\s*(?:\(\s*)?(?<quote>["'])(?<text>(?:\\.|(?!\k<quote>)[^\\\n])+)\k<quote>/g;
/** Those of `src/js/bundle/disk.rs`. */
const ENDINGS = ['', '.js', '.mjs', '.cjs', '.json', '/index.js'];

/**
 * Each importer comes before its imports. `sought` are the paths where a new file would be imported.
 * @param {string | string[]} sources
 * @param {string[]} external
 */
function scriptsOf(sources, external) {
  /** @type {Map<string, string>} By the absolute path, since modules may import each other. */
  const found = new Map();
  /** @type {Set<string>} */
  const missing = new Set();
  /** @type {string[]} */
  const sought = [];
  const pending = [sources].flat().reverse();
  for (let file = pending.pop(); file !== undefined; file = pending.pop()) {
    if (!isFile(file)) missing.add(file);
    else if (!found.has(path.resolve(file))) {
      found.set(path.resolve(file), file);
      pending.push(...importsOf(file, external, sought).reverse());
    }
  }
  return { files: [...found.values()], missing: [...missing], sought };
}

/**
 * @param {string} file
 * @param {string[]} external
 * @param {string[]} sought Gets each path that is tried in vain.
 */
function importsOf(file, external, sought) {
  return [...readText(file).text.matchAll(SPECIFIER)].flatMap(({ groups: { keyword, text } = {} }) => {
    const name = text.replace(/\\(["'\\])/g, '$1');
    const isRelative = name.startsWith('./') || name.startsWith('../');
    if (external.includes(name) || !(isRelative || name.endsWith('.js'))) return [];
    const written = beside(file, name.replace(/^\.\//, ''));
    const isNeeded = isRelative && keyword !== 'require';
    const expected = path.extname(written) ? written : `${written}.js`;
    for (const ending of ENDINGS) {
      if (isFile(written + ending)) return written + ending;
      // Every change in a folder would count as one of its bare name.
      if (ending || path.extname(written)) sought.push(written + ending);
    }
    return isNeeded ? expected : [];
  });
}

exports.scriptsOf = scriptsOf;
