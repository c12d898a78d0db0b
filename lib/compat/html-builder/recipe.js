'use strict';
// Finds, evaluates and completes a recipe.
const fs = require('node:fs');
const { createRequire } = require('node:module');
const path = require('node:path');
const vm = require('node:vm');
const { readText } = require('../../tools/common/files.js');

/** @typedef {import('../../../types/compat/html-builder').Recipe} Recipe */

const DEFAULT_RECIPE = path.join('build', 'recipe.js');

/**
 * One item or several, without the holes that stray commas leave.
 * @template T
 * @param {T | (T | undefined)[] | null | undefined} value
 * @returns {T[]}
 */
const listOf = (value) => /** @type {T[]} */ ([value].flat().filter((item) => item != null));

/** @param {string} [name] A recipe, or the folder that holds `recipe.js`. */
function recipeFile(name) {
  const file = path.resolve(name || DEFAULT_RECIPE);
  return fs.statSync(file, { throwIfNoEntry: false })?.isDirectory() ? path.join(file, 'recipe.js') : file;
}

/**
 * Stands in for the package `extend`, which recipes load without having installed it.
 * @param {any[]} args
 */
function extend(...args) {
  const isDeep = typeof args[0] === 'boolean' && args.shift();
  const [target, ...sources] = args;
  const { assignWith, merge } = require('lodash');
  if (isDeep) return merge(target ?? {}, ...sources);
  return assignWith(target ?? {}, ...sources, (/** @type {unknown} */ old, /** @type {unknown} */ value) =>
    value === undefined ? old : value,
  );
}

/** @param {string} file */
function requireFor(file) {
  const own = createRequire(file);
  return Object.assign((/** @type {string} */ name) => {
    let found;
    try {
      found = own.resolve(name);
    } catch (error) {
      if (name === 'extend') return extend;
      if (name.startsWith('.')) throw error;
      return require(name);
    }
    // A recipe's own parts are as fresh as the recipe.
    if (name.startsWith('.')) delete own.cache[found];
    return own(found);
  }, own);
}

/** @param {string} file */
function evaluate(file) {
  // The inner function lets the recipe declare `exports` in any way.
  const code = `return (function () {${readText(file).text}\n;return exports; })();`;
  const blank = {};
  const module = { exports: blank };
  const scope = { exports: blank, module, require: requireFor(file), __filename: file, __dirname: path.dirname(file) };
  const declared = vm.compileFunction(code, Object.keys(scope), { filename: file })(...Object.values(scope));
  return module.exports === blank ? declared : module.exports;
}

/**
 * A file that cannot be evaluated throws a string.
 * @param {import('../../../types/compat/html-builder').RecipeSource} [source]
 * @returns {Recipe}
 */
function loadRecipe(source) {
  let recipe = source;
  if (!source || typeof source === 'string') {
    try {
      recipe = evaluate(recipeFile(source));
    } catch (error) {
      throw `Error reading data file: ${error}`;
    }
  }
  const made = /** @type {Recipe} */ (typeof recipe === 'function' ? recipe() : recipe);
  if (!made?.partials) throw new Error('the recipe has no "partials"');
  return made;
}

/**
 * `out` is relative to `root`, since a template may override either. `scripts` is relative to `www`.
 * @param {Recipe} recipe
 */
function foldersOf({ paths }) {
  const { root = '.', www = 'www', partials = 'build', out = 'built', js = '' } = paths ?? {};
  const base = path.resolve(root);
  return {
    root: base,
    www: path.join(base, www),
    partials: path.join(base, partials),
    out: path.join(www, out),
    scripts: js,
  };
}

module.exports = { foldersOf, listOf, loadRecipe, recipeFile };
