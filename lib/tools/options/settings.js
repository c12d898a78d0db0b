'use strict';
// The options that say how pages and their files are transformed, and their form in `src/graph/settings.rs`.
const { dataRule } = require('../common/data.js');
const { isRecord, rules, validate } = require('../common/validate.js');

/** @typedef {import('../../../index').BuildOptions} BuildOptions */

/** @type {import('../common/validate.js').Rule} */
const level = { expected: 'true, false or "max"', accepts: (value) => typeof value === 'boolean' || value === 'max' };

/** @satisfies {Record<string, import('../common/validate.js').Rule>} */
const schema = {
  minify: {
    expected: 'true, false, "max", or an object with one of those for html, css and js',
    accepts(value) {
      if (isRecord(value)) validate(value, { html: level, css: level, js: level }, 'minify.');
      return isRecord(value) || level.accepts(value);
    },
  },
  bundle: rules.flag,
  hash: { expected: 'true, false or "names"', accepts: (value) => typeof value === 'boolean' || value === 'names' },
  inline: {
    expected: '"all", a number of bytes, or "marked"',
    accepts: (value) =>
      value === 'all' || value === 'marked' || value === false || (Number.isSafeInteger(value) && value >= 0),
  },
  sourceMaps: rules.flag,
  targets: rules.texts,
  publicPath: rules.text,
  base: {
    expected: 'a path such as "/blog/", or a URL that ends in one',
    accepts: (value) => typeof value === 'string' && /^(https?:\/\/|[^.:?#][^:?#]*$)/.test(value),
  },
  searchPaths: rules.texts,
  prefixes: rules.textsByName,
  images: rules.flag,
  dropConsole: rules.flag,
  cleanReferences: rules.flag,
  cache: rules.text,
  environment: rules.text,
  data: dataRule,
  replace: {
    expected: 'an object of strings, arrays or { src, tpl }',
    accepts: (value) =>
      isRecord(value) &&
      Object.values(value).every((task) => typeof task === 'string' || (task && typeof task === 'object')),
  },
};

/** @param {string | string[] | undefined} value */
const list = (value) => [value ?? []].flat();

/**
 * @param {BuildOptions} options
 * @returns {import('../../native/jobs').Jobs['buildStream']['options']}
 */
function settings(options) {
  const {
    minify = true,
    hash = true,
    inline,
    targets,
    searchPaths,
    bundle,
    sourceMaps,
    publicPath,
    prefixes,
  } = options;
  /** @param {'html' | 'css' | 'js'} kind */
  const levelOf = (kind) => {
    const value = typeof minify === 'object' ? (minify[kind] ?? true) : minify;
    return value === 'max' ? value : value ? 'safe' : 'off';
  };
  return {
    minify: { html: levelOf('html'), css: levelOf('css'), js: levelOf('js') },
    hash: hash === 'names' ? hash : hash ? 'versions' : 'off',
    inline: typeof inline === 'number' ? { upTo: inline } : inline || 'marked',
    targets: targets === undefined ? undefined : list(targets),
    searchPaths: list(searchPaths),
    base: options.base,
    cache: options.cache,
    images: options.images,
    dropConsole: options.dropConsole,
    cleanReferences: options.cleanReferences,
    choices: { environment: options.environment, replaced: Object.keys(options.replace ?? {}) },
    bundle,
    sourceMaps,
    publicPath,
    prefixes,
  };
}

module.exports = { list, schema, settings };
