'use strict';
// The minifiers and the joiner of sheets, as adapters use them.
const { call } = require('./call.js');

/**
 * @template R
 * @typedef {import('./twins.js').Steps<R>} Steps
 */

/** @param {import('./jobs').Level} level */
const allAt = (level) => ({ html: level, css: level, js: level });

/**
 * @param {'minifyHtml' | 'minifyCss' | 'minifyJs'} job
 * @param {import('./jobs').Jobs['minifyJs']['options']} options
 * @param {string | Uint8Array} input
 * @returns {Steps<import('../../index').MinifyResult>}
 */
function* minified(job, options, input) {
  const { text, map, warnings } = yield* call(job, options, input);
  return { code: text, map, warnings };
}

/**
 * Minifies at the safe level, but compresses scripts and shortens the names of colours as the old tools do. Text that
 * does not parse comes back as it was, with a `syntax` warning.
 * @param {'html' | 'css' | 'js'} language
 * @param {string} text
 * @param {{ filename?: string, module?: boolean, sourceMaps?: boolean }} [options]
 * @returns {Steps<import('../../index').MinifyResult>}
 */
function* minify(language, text, options = {}) {
  const job = /** @type {const} */ ({ html: 'minifyHtml', css: 'minifyCss', js: 'minifyJs' })[language];
  const { filename, module, sourceMaps } = options;
  return yield* minified(
    job,
    { filename, module, sourceMaps, minify: allAt('safe'), compresses: true, shortensColours: true },
    text,
  );
}

/**
 * Drops comments, metadata, titles and editor data, turns shapes into paths, and shortens path data.
 * @param {string} svg
 * @returns {Steps<string>}
 */
function* minifySvg(svg) {
  return yield* call('minifySvg', {}, svg);
}

/**
 * Joins sheets, inlines their local imports, and rebases their URLs to `folder`. There is more than one part when an
 * `@import` has to stay after other rules. `files` are the imports that were read. A cycle is cut.
 * @param {[path: string, text: string][]} sheets
 * @param {string} folder
 * @returns {Steps<{ parts: string[], files: string[], warnings: import('../../index').Diagnostic[] }>}
 */
function* flattenCss(sheets, folder) {
  return yield* call('flattenCss', { sheets, folder });
}

module.exports = { allAt, flattenCss, minified, minify, minifySvg };
