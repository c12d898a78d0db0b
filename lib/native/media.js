'use strict';
// Media types and `data:` URLs.
const { call } = require('./call.js');

/**
 * @template R
 * @typedef {import('./twins.js').Steps<R>} Steps
 */

/**
 * @param {string | Uint8Array} file A path to read, or the bytes themselves.
 * @param {{ type?: string, filename?: string, base64?: boolean }} [options] `type` may have parameters. Without it, the
 *   name decides, and then the content. SVG is percent-encoded where that is smaller, unless `base64` is set.
 * @returns {Steps<string>}
 */
function* toDataUrl(file, options = {}) {
  return yield* typeof file === 'string' ? call('dataUrl', { ...options, path: file }) : call('dataUrl', options, file);
}

/**
 * @param {string} filename
 * @param {Uint8Array} [bytes]
 * @returns {Steps<{ byName: string | null, byContent: string | null }>}
 */
function* mediaTypes(filename, bytes = new Uint8Array()) {
  return yield* call('mediaTypes', { filename }, bytes.subarray(0, 2048));
}

module.exports = { mediaTypes, toDataUrl };
