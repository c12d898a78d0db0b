'use strict';
// The form that options have in `src/graph/settings.rs`.
const { optionsOf, withDefaults } = require('./table.js');

/**
 * @typedef {import('./table.js').AnyOptions} Options
 * @typedef {import('../../native/jobs').Jobs['buildStream']['options']} Settings
 */

/** @param {string | string[] | undefined} value */
const list = (value) => [value ?? []].flat();

/**
 * What an option does is left off for a function that does not take it.
 * @param {import('./table.js').Taker} taker
 * @param {Options} given
 * @returns {Settings}
 */
function settings(taker, given) {
  const options = withDefaults(taker, given);
  const { minify, hash, inline, targets } = options;
  /** @param {'html' | 'css' | 'js'} kind */
  const levelOf = (kind) => {
    const value = typeof minify === 'object' ? (minify[kind] ?? true) : minify;
    return value === 'max' ? value : value ? 'safe' : 'off';
  };
  const tasks = Object.entries(options.replace ?? {});
  const replaced = tasks.length ? require('../tasks/html-replace/items.js').namedValues(tasks) : {};
  /** @type {Settings} */
  const fields = {
    minify: { html: levelOf('html'), css: levelOf('css'), js: levelOf('js') },
    hash: hash === 'names' ? hash : hash ? 'versions' : 'off',
    inline: typeof inline === 'number' ? { upTo: inline } : inline || 'marked',
    targets: targets === undefined ? undefined : list(targets),
    searchPaths: list(options.searchPaths),
    choices: { environment: options.environment, replaced },
  };
  for (const { name, crosses } of optionsOf(taker)) if (crosses) Reflect.set(fields, name, options[name]);
  if (options.optimize) fields.optimize = require('./optimize.js').optimizeSettings(options.optimize);
  return fields;
}

/**
 * How the URLs of the source, and of the target, lead to files.
 * @param {Options & { source: string, target: string }} options
 * @returns {import('../../native/jobs').ServedFolder[]}
 */
function servedFolders({ source, target, base, searchPaths, prefixes, publicPath }) {
  const hosted = publicPath && { [publicPath.replace(/\/?$/, '/')]: '.' };
  return [
    { folder: source, base, searchPaths: list(searchPaths), prefixes },
    { folder: target, base, prefixes: { ...prefixes, ...hosted } },
  ];
}

module.exports = { list, servedFolders, settings };
