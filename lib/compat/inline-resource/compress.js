'use strict';
// The `compress` methods of the built-in types. Text that does not parse is used as it is.
const { minify, minifySvg } = require('../../native/code.js');
const { Edits } = require('../../native/edits.js');
const { scanHtml } = require('../../native/scan.js');
const { driveSync } = require('../../native/twins.js');

/** @typedef {import('../../../types/compat/inline-resource').File} File */

/** @param {File} file */
const compressCss = (file) => driveSync(minify('css', file.data, { filename: file.path })).code;

/** @param {File} file */
const compressJs = (file) => driveSync(minify('js', file.data, { filename: file.path })).code;

/** @param {File} file */
const compressSvg = (file) => (file.uri ? file.data : driveSync(minifySvg(file.data)));

/**
 * Trims the lines and joins them. A break stays where it has a meaning, and becomes a space where it parts two words.
 * @param {File} file
 */
function compressHtml(file) {
  const html = String(file.data).trim();
  const kept = driveSync(scanHtml(html, ['pre', 'script', 'textarea'])).elements.map(({ inner }) => inner);
  const edits = new Edits();
  for (const { 0: gap, index: start } of html.matchAll(/[ \t\r\n]+/g)) {
    if (!gap.includes('\n')) continue;
    const end = start + gap.length;
    while (kept.length > 0 && kept[0].end <= start) kept.shift();
    if (kept.length > 0 && kept[0].start <= start) continue;
    const isParted = '>{};'.includes(html[start - 1]) || '<>{}'.includes(html[end]);
    edits.replace({ start, end }, isParted ? '' : ' ');
  }
  return edits.apply(html);
}

module.exports = { compressCss, compressHtml, compressJs, compressSvg };
