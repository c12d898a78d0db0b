'use strict';
const path = require('node:path');
const { couldBePath, pageText } = require('../../native/as-written.js');
const { isFile, readBytes } = require('../../tools/common/files.js');
const { drive } = require('../../native/twins.js');
const { Assets } = require('./assets.js');
const { inlinePage } = require('./page.js');

/** @typedef {import('../../../types/compat/inline-html').Options} Options */

/**
 * @param {() => string} readPage
 * @param {Options | null} [options]
 * @returns {Promise<string | import('../../../types/compat/inline-html').Result>}
 */
async function run(readPage, options) {
  const assets = new Assets(options?.filename ?? '.');
  try {
    const inlined = await drive(inlinePage(readPage(), assets, options?.less ?? {}));
    return options?.verbose ? { html: inlined, files: [...assets.files] } : inlined;
  } catch (/** @type {any} */ error) {
    error.filename ||= assets.filename;
    error.files = [...new Set([...assets.files, ...(error.files ?? [])])];
    throw error;
  }
}

/**
 * @param {string | Buffer} text
 * @param {Options} [options]
 */
const html = (text, options) => run(() => (typeof text === 'string' ? text : pageText(text)), options);

/**
 * @param {string} filename
 * @param {Options} [options]
 */
const file = (filename, options) => run(() => pageText(readBytes(filename)), { ...options, filename });

/**
 * @param {string} input HTML, or the path of a page.
 * @param {Options} [options]
 */
function inline(input, options) {
  const isPath = couldBePath(input) && (isFile(input) || ['.html', '.htm'].includes(path.extname(input)));
  return isPath ? file(input, options) : html(input, options);
}

module.exports = inline;
module.exports.html = html;
module.exports.file = file;
