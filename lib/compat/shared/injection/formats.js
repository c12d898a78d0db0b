'use strict';
// The kinds of file that can be injected, and their spelling as data.
const path = require('node:path');
const { readBytes } = require('../../../tools/common/files.js');
const { mediaTypes, toDataUrl } = require('../../../native/media.js');

/**
 * @template R
 * @typedef {import('../../../native/twins.js').Steps<R>} Steps
 */
/**
 * @typedef {object} Format
 * @property {string[]} extensions The usual one first.
 * @property {string} type As the data URL has it.
 * @property {string} [signature] What the core calls such content.
 * @property {string} [hint] For `format()`.
 *
 * @typedef {{ url: string, format: Format }} Encoded
 */

/** @type {(extension: string, type: string, hint: string, signature?: string) => Format} */
const font = (extension, type, hint, signature) => ({
  extensions: [extension],
  type: `${type};charset=utf-8`,
  hint,
  signature,
});

/** @type {(type: string, ...extensions: string[]) => Format} */
const image = (type, ...extensions) => ({ extensions, type, signature: type });

const SVG = font('.svg', 'image/svg+xml', 'svg');

const FONTS = [
  SVG,
  font('.ttf', 'font/truetype', 'truetype', 'font/ttf'),
  font('.otf', 'font/opentype', 'opentype', 'font/otf'),
  font('.eot', 'application/vnd.ms-fontobject', 'embedded-opentype', 'application/vnd.ms-fontobject'),
  font('.sfnt', 'application/font-sfnt', 'sfnt'),
  font('.woff2', 'application/font-woff2', 'woff2', 'font/woff2'),
  font('.woff', 'application/font-woff', 'woff', 'font/woff'),
];

const IMAGES = [
  SVG,
  image('image/png', '.png'),
  { ...image('image/apng', '.apng'), signature: 'image/png' },
  image('image/gif', '.gif'),
  image('image/bmp', '.bmp'),
  image('image/webp', '.webp'),
  image('image/x-icon', '.ico', '.cur'),
  image('image/jpeg', '.jpg', '.jpeg', '.jfif', '.pjpeg', '.pjp'),
  image('image/tiff', '.tif', '.tiff'),
];

/** @param {Format[]} formats */
const extensionsOf = (formats) => formats.flatMap((format) => format.extensions);

/**
 * The content decides the format, except of an SVG file; the name decides where the content does not.
 * @param {string} file
 * @param {Format[]} formats
 * @param {string[]} [allowed] Extensions.
 * @returns {Steps<Encoded | null>}
 */
function* encodeFile(file, formats, allowed) {
  const [bytes, extension] = [readBytes(file), path.extname(file)];
  const named = formats.find((format) => format.extensions.includes(extension));
  const { byContent } = yield* mediaTypes(file, bytes);
  const fits = (/** @type {Format | undefined} */ format) => format?.signature === byContent;
  const format = named === SVG || fits(named) ? named : (formats.find(fits) ?? named);
  if (!format) return null;
  const names = format === named ? [extension, format.extensions[0]] : format.extensions;
  if (allowed && !names.some((name) => allowed.includes(name))) return null;
  return { format, url: yield* toDataUrl(bytes, { type: format.type, base64: true }) };
}

/** @param {Encoded} encoded */
const asUrl = ({ url }) => url;

/** @param {Encoded} encoded */
const asSrc = ({ url }) => `url(${url})`;

/** @param {Encoded} encoded */
const asFontSrc = ({ url, format }) => (format.hint ? `url(${url}) format('${format.hint}')` : `url(${url})`);

/**
 * Gives an array for an array, and null for a file of another format.
 * @param {string | string[]} files
 * @param {(encoded: Encoded) => string} spell
 * @param {Format[]} formats
 * @param {string[]} [allowed]
 * @returns {Steps<string | null | (string | null)[]>}
 */
function* encodeFiles(files, spell, formats, allowed) {
  const texts = [];
  for (const file of [files].flat()) {
    const encoded = yield* encodeFile(file, formats, allowed);
    texts.push(encoded && spell(encoded));
  }
  return Array.isArray(files) ? texts : texts[0];
}

module.exports = { FONTS, IMAGES, asFontSrc, asSrc, asUrl, encodeFile, encodeFiles, extensionsOf };
