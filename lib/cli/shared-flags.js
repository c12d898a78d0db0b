'use strict';
// The flags for the options of `lib/api/settings.js` that every command has.
const { usageError } = require('./flags.js');

const level = /^(max|true|false)$/;

/** @type {Record<string, import('./flags.js').Flag>} */
const sharedFlags = {
  minify: { optional: level, help: '"--minify max" adds the risky savings; --no-minify turns it off' },
  'minify-html': { optional: level, help: 'The same, for pages only' },
  'minify-css': { optional: level, help: 'The same, for stylesheets only' },
  'minify-js': { optional: level, help: 'The same, for scripts only' },
  inline: { value: 'WHAT', help: 'What to embed: all, marked, or files up to a number of bytes' },
  targets: { value: 'QUERY', help: 'Prefix and lower for a browserslist query' },
  'search-paths': { value: 'DIR', repeats: true, help: 'Another folder to look for files in (repeatable)' },
  prefixes: { value: 'URL=DIR', repeats: true, help: 'Map a URL prefix to a folder (repeatable)' },
};

/** @param {string} pair */
function prefixEntry(pair) {
  const at = pair.lastIndexOf('=');
  if (at < 1) throw usageError(`--prefixes takes URL=DIR, not "${pair}"`);
  return [pair.slice(0, at), pair.slice(at + 1)];
}

/**
 * Lays the flags' values over `base`.
 * @param {Record<string, any>} base
 * @param {Record<string, any>} values
 * @returns {Record<string, any>}
 */
function optionsFrom(base, { minifyHtml, minifyCss, minifyJs, prefixes, ...plain }) {
  const options = { ...base, ...plain };
  if (/^\d+$/.test(plain.inline)) options.inline = Number(plain.inline);
  if (prefixes) options.prefixes = { ...base.prefixes, ...Object.fromEntries(prefixes.map(prefixEntry)) };
  if ([minifyHtml, minifyCss, minifyJs].some((value) => value !== undefined)) {
    const { minify } = options;
    const general = typeof minify === 'object' ? minify : { html: minify, css: minify, js: minify };
    options.minify = { html: minifyHtml ?? general.html, css: minifyCss ?? general.css, js: minifyJs ?? general.js };
  }
  return options;
}

module.exports = { optionsFrom, sharedFlags };
