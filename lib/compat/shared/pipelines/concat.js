'use strict';
const path = require('node:path');
const { joinMaps } = require('./source-map.js');

/**
 * @typedef {import('vinyl')} Vinyl
 * @typedef {object} Bundle
 * @property {string} name
 * @property {string} separator
 * @property {{ base: string, path: string }} [place] By default `name` in the base of the sources.
 */

/** @param {Buffer} bytes */
const withoutBom = (bytes) => (bytes.toString('hex', 0, 3) === 'efbbbf' ? bytes.subarray(3) : bytes);

/**
 * Joins bytes and source maps. The result is a copy of the newest source, so that it has that file's times.
 * @param {Vinyl[]} given
 * @param {Bundle} bundle
 * @returns {Vinyl[]} One file, or none if nothing has contents.
 */
function concat(given, { name, separator, place }) {
  const files = given.filter((file) => !file.isNull());
  if (files.length === 0) return [];
  const parts = files.map((file, index) => {
    if (!Buffer.isBuffer(file.contents)) throw new Error(`Streaming not supported: cannot join ${file.path}`);
    // In the middle of a sheet, a byte order mark spoils the next rule.
    return index === 0 ? file.contents : withoutBom(file.contents);
  });
  const timeOf = (/** @type {Vinyl} */ file) => Number(file.stat?.mtime ?? 0);
  const newest = files.reduce((best, file) => (timeOf(file) >= timeOf(best) ? file : best));
  const joined = newest.clone({ contents: false });
  Object.assign(joined, place ?? { path: path.join(newest.base, name) });
  const between = Buffer.from(separator);
  joined.contents = Buffer.concat(parts.flatMap((part, index) => (index === 0 ? [part] : [between, part])));
  if (files.some((file) => file.sourceMap)) joined.sourceMap = joinMaps(files, parts.map(String), separator, name);
  return [joined];
}

module.exports = { concat, withoutBom };
