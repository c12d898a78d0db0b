'use strict';
// The flags for the options of `lib/api/settings.js` that every command has.
const { usageError } = require('../tools/common/flags.js');

const level = /^(max|true|false)$/;

/** @type {Record<string, import('../tools/common/flags.js').Flag>} */
const sharedFlags = {
  minify: { optional: level, help: '"--minify max" adds the risky savings; --no-minify turns it off' },
  'minify-html': { optional: level, help: 'The same, for pages only' },
  'minify-css': { optional: level, help: 'The same, for stylesheets only' },
  'minify-js': { optional: level, help: 'The same, for scripts only' },
  inline: { value: 'WHAT', help: 'What to embed: all, marked, or files up to a number of bytes' },
  targets: { value: 'QUERY', help: 'Prefix and lower for a browserslist query' },
  environment: { short: 'e', value: 'NAME', help: 'Run the blocks of this environment' },
  data: { value: 'FILE', help: 'A JSON or JavaScript file of data for templates' },
  replace: { value: 'NAME=TEXT', repeats: true, help: 'Fill a named block (repeatable)' },
  base: { value: 'PATH', help: 'The sub-path that the site is served under, such as /blog/' },
  'search-paths': { value: 'DIR', repeats: true, help: 'Another folder to look for files in (repeatable)' },
  prefixes: { value: 'URL=DIR', repeats: true, help: 'Map a URL prefix to a folder (repeatable)' },
};

/**
 * @param {string} flag
 * @param {string} pair
 * @param {number} at Where its `=` is.
 */
function splitPair(flag, pair, at) {
  if (at < 1) throw usageError(`--${flag} takes ${sharedFlags[flag].value}, not "${pair}"`);
  return [pair.slice(0, at), pair.slice(at + 1)];
}

/**
 * Lays the flags' values over `base`.
 * @param {Record<string, any>} base
 * @param {Record<string, any>} values
 * @returns {Record<string, any>}
 */
function optionsFrom(base, { minifyHtml, minifyCss, minifyJs, prefixes, data, replace = [], ...plain }) {
  const options = { ...base, ...plain };
  if (/^\d+$/.test(plain.inline)) options.inline = Number(plain.inline);
  for (const pair of prefixes ?? []) {
    const [prefix, folder] = splitPair('prefixes', pair, pair.lastIndexOf('='));
    options.prefixes = { ...options.prefixes, [prefix]: folder };
  }
  for (const pair of replace) {
    const [name, text] = splitPair('replace', pair, pair.indexOf('='));
    options.replace = { ...options.replace, [name]: text };
  }
  if (data) options.data = () => require('./config.js').loadConfig(data);
  if ([minifyHtml, minifyCss, minifyJs].some((value) => value !== undefined)) {
    const { minify } = options;
    const general = typeof minify === 'object' ? minify : { html: minify, css: minify, js: minify };
    options.minify = { html: minifyHtml ?? general.html, css: minifyCss ?? general.css, js: minifyJs ?? general.js };
  }
  return options;
}

module.exports = { optionsFrom, sharedFlags };
