'use strict';
// The minifiers and the joiner of sheets, as adapters use them.
const { Job } = require('../native.js');

/**
 * @template R
 * @typedef {import('../twins.js').Steps<R>} Steps
 */

/**
 * Minifies at the safe level, but compresses scripts and shortens the names of colours as the old tools do. Text that
 * does not parse comes back as it was, with a `syntax` warning.
 * @param {'html' | 'css' | 'js'} language
 * @param {string} text
 * @param {{ filename?: string, module?: boolean, sourceMaps?: boolean }} [options]
 * @returns {Steps<import('../../index').MinifyResult>}
 */
function* minify(language, text, options = {}) {
  const job = { html: 'minifyHtml', css: 'minifyCss', js: 'minifyJs' }[language];
  return yield new Job(
    job,
    { ...options, minify: { html: 'safe', css: 'safe', js: 'safe' }, compresses: true, shortensColours: true },
    text,
  );
}

/**
 * Drops comments, metadata, titles and editor data, turns shapes into paths, and shortens path data.
 * @param {string} svg
 * @returns {Steps<string>}
 */
function* minifySvg(svg) {
  return yield new Job('minifySvg', {}, svg);
}

/**
 * Joins sheets, inlines their local imports, and rebases their URLs to `folder`. There is more than one part when an
 * `@import` has to stay after other rules. `files` are the imports that were read. A cycle is cut.
 * @param {[path: string, text: string][]} sheets
 * @param {string} folder
 * @returns {Steps<{ parts: string[], files: string[], warnings: import('../../index').Diagnostic[] }>}
 */
function* flattenCss(sheets, folder) {
  return yield new Job('flattenCss', { sheets, folder });
}

module.exports = { flattenCss, minify, minifySvg };
