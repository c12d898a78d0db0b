'use strict';
const path = require('node:path');
const { slashed } = require('../../tools/common/urls.js');
const { fileTransform, pluginError } = require('../shared/vinyl/transform.js');

const PLUGIN = 'gulp-imagine-64';
const DEFAULT_TEMPLATE = ['\t"{key}": {', '\t\ttype: "{mimetype}",', '\t\tdata: "{data}"', '\t},'].join('\n');

/**
 * @param {import('vinyl').BufferFile} file
 * @returns {Record<string, string>}
 */
function placeholdersOf(file) {
  const parts = path.parse(file.path);
  const ext = parts.ext.slice(1);
  const format = ext.toLowerCase();
  const listed = Object.hasOwn(module.exports.mimetypes, format) && module.exports.mimetypes[format];
  return {
    ...parts,
    ext,
    key: slashed(file.relative.slice(0, file.relative.length - parts.ext.length)),
    mimetype: listed || `image/${format}`,
    data: file.contents.toString('base64'),
  };
}

/**
 * @param {import('../../../types/compat/gulp-imagine-64').Options} [options]
 * @returns {import('node:stream').Transform}
 */
function img64(options) {
  /** @param {import('vinyl').BufferFile} file */
  function fill(file) {
    if (!Buffer.isBuffer(file.contents)) {
      // Emitted, not thrown, so that the stream stays open for the other files.
      stream.emit('error', pluginError(PLUGIN, 'Streams not supported.', file));
      return [];
    }
    const values = placeholdersOf(file);
    const text = (options?.template || DEFAULT_TEMPLATE).replace(/\{(\w+)\}/g, (written, name) =>
      Object.hasOwn(values, name.toLowerCase()) ? values[name.toLowerCase()] : written,
    );
    file.contents = Buffer.from(text);
    return file;
  }
  const stream = fileTransform(PLUGIN, fill, { streams: true });
  return stream;
}

module.exports = img64;
/** @type {Record<string, string>} */
module.exports.mimetypes = { jpg: 'image/jpeg', svg: 'image/svg+xml', ico: 'image/x-icon' };
// The assignment shows the name to `import`. The accessor keeps both names on one table when either is replaced.
/** @type {Record<string, string>} */
module.exports.mimetypeDictionary = {};
Reflect.defineProperty(img64, 'mimetypeDictionary', {
  get: () => Reflect.get(img64, 'mimetypes'),
  set(table) {
    Reflect.set(img64, 'mimetypes', table);
  },
});
