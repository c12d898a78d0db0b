'use strict';
const path = require('node:path');
const { isFile, readBytes } = require('../../tools/common/files.js');
const { Expansion } = require('../../tools/common/limits.js');
const { mediaTypes, toDataUrl } = require('../../native/media.js');
const { isLocal, pathOf } = require('../../tools/common/urls.js');

/** The files of one call. */
class Assets {
  /** @type {Map<string, string>} */
  #dataUrls = new Map();
  expansion = new Expansion();

  /** @param {string} filename The page's. */
  constructor(filename) {
    this.filename = filename;
    this.folder = path.resolve(path.dirname(filename));
    /** Everything named so far, also what turned out to be missing. */
    this.files = new Set([filename]);
  }

  /**
   * Notes the file that a URL names.
   * @param {string | undefined} written
   * @param {string} [folder]
   * @returns {string | null} Null for a URL that is to be left alone.
   */
  find(written = '', folder = this.folder) {
    const url = written.trim();
    const hasDrive = path.isAbsolute(url) && url[1] === ':';
    if (!(isLocal(url) || hasDrive) || (url.startsWith('{{') && url.endsWith('}}'))) return null;
    // Callers also write plain paths, in which `%`, `?` and `#` are letters.
    const [decoded, literal] = [pathOf(url), url].map((name) => path.resolve(folder, name));
    const file = decoded !== literal && !isFile(decoded) && isFile(literal) ? literal : decoded;
    this.files.add(file);
    return file;
  }

  /**
   * @param {string} file
   * @returns {import('../../native/twins.js').Steps<string>}
   */
  *dataUrl(file) {
    let url = this.#dataUrls.get(file);
    if (url === undefined) {
      const type = (yield* mediaTypes(file)).byName ?? 'application/octet-stream';
      url = yield* toDataUrl(readBytes(file), { type, base64: true });
      this.#dataUrls.set(file, url);
    }
    return this.expansion.grow(url);
  }
}

exports.Assets = Assets;
