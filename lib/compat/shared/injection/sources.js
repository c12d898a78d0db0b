'use strict';
const path = require('node:path');
const { splitUrl } = require('../../../tools/common/urls.js');
const { encodeFile } = require('./formats.js');

/**
 * @typedef {import('./formats.js').Encoded} Encoded
 * @typedef {(urlKey: string, sourceKey: string, url: string, source: string, ...more: any[]) => unknown} Validator
 */

const LONGEST_URL = 200;

/** The fonts and images of one call. Each is read once, and only if a URL matches it. */
class Sources {
  #files;
  #formats;
  #validator;
  #fullpathMatch;
  /** @type {Map<string, Encoded | null>} */
  #encoded = new Map();

  /**
   * @param {string[]} files
   * @param {import('./formats.js').Format[]} formats
   * @param {{ validator?: Validator, fullpathMatch?: boolean }} options
   */
  constructor(files, formats, { validator, fullpathMatch }) {
    this.#files = files.map((file) => ({ file, name: path.basename(file), absolute: path.resolve(file) }));
    this.#formats = formats;
    this.#validator = validator;
    this.#fullpathMatch = fullpathMatch;
  }

  /**
   * The first source that is accepted for a URL.
   * @param {string} url
   * @param {string | undefined} folder Where the URL starts from, if that is known.
   * @param {() => unknown[]} [moreArguments] For the validator, and not called without one.
   * @returns {import('../../../native/twins.js').Steps<Encoded | null>}
   */
  *match(url, folder, moreArguments = () => []) {
    if (url.length > LONGEST_URL) return null;
    const { path: written, fragment } = splitUrl(url);
    const base = this.#fullpathMatch ? folder : undefined;
    const urlKey = (base ? path.resolve(base, written) : path.basename(written)) + fragment;
    const validator = this.#validator;
    for (const { file, name, absolute } of this.#files) {
      const key = base ? absolute : name;
      if (!(validator ? yield validator(urlKey, key, url, file, ...moreArguments()) : urlKey === key)) continue;
      if (!this.#encoded.has(file)) this.#encoded.set(file, yield* encodeFile(file, this.#formats));
      const encoded = this.#encoded.get(file);
      if (encoded) return encoded;
    }
    return null;
  }
}

exports.Sources = Sources;
