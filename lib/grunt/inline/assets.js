'use strict';
// From a marked URL to the text that replaces it.
const path = require('node:path');
const { minify } = require('../../native/code.js');
const { isFile } = require('../../tools/common/files.js');
const { mediaTypes, toDataUrl } = require('../../native/media.js');
const { pathOf, splitUrl } = require('../../tools/common/urls.js');
const { placeOf } = require('../../native/errors.js');

/**
 * A URL is first taken as a path, so that a name may hold a `%` or a `#`.
 * @param {string} url
 * @param {string} folder
 */
function fileOf(url, folder) {
  const literal = path.resolve(folder, url.split('?', 1)[0]);
  return isFile(literal) ? literal : path.resolve(folder, pathOf(url));
}

/**
 * @param {string} file
 * @param {string} url Its fragment may choose a part of an SVG file.
 */
function* dataUrlOf(file, url) {
  const isBitmap = path.extname(file).toLowerCase() === '.bmp';
  const type = isBitmap ? 'image/x-ms-bmp' : ((yield* mediaTypes(file)).byName ?? 'application/octet-stream');
  const fragment = type === 'image/svg+xml' ? splitUrl(url).fragment : '';
  return (yield* toDataUrl(file, { type, base64: true })) + fragment;
}

/**
 * @param {'css' | 'js'} language
 * @param {string} text
 * @param {{ filename: string, module?: boolean }} options
 * @param {import('../../../types/grunt/inline').Context} context
 */
function* minified(language, text, options, { report }) {
  const { code, warnings } = yield* minify(language, text, options);
  for (const warning of warnings) report(`${placeOf(warning)}: ${warning.message}`);
  return code;
}

module.exports = { dataUrlOf, fileOf, minified };
