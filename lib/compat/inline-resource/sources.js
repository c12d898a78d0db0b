'use strict';
// The files of one call: which they are, and how they are stored.
const path = require('node:path');
const { filesUnder, filterGlob, readBytes } = require('../../tools/common/files.js');
const { decode } = require('../../native/text.js');
const { slashed } = require('../../tools/common/urls.js');

/**
 * @typedef {import('../../../types/compat/inline-resource').File} File
 * @typedef {import('../../../types/compat/inline-resource').Pattern} Pattern
 */

const MARK = '\uFEFF';

/** @param {string} name */
const normalize = (name) => slashed(path.normalize(name));

/** @param {string} name */
const hiddenParts = (name) => name.split('/').filter((part) => part.startsWith('.') && part !== '..').length;

/**
 * As in minimatch, `!` negates, and a wildcard does not match a name that starts with a dot.
 * @param {Pattern} pattern
 * @param {string[]} names
 * @returns {(name: string) => boolean}
 */
function matcherOf(pattern, names) {
  if (typeof pattern !== 'string') return (name) => name.search(pattern) >= 0;
  if (pattern.startsWith('!')) {
    const matches = matcherOf(pattern.slice(1), names);
    return (name) => !matches(name);
  }
  const tested = (/** @type {string} */ name) => (pattern.includes('/') ? name : path.posix.basename(name));
  const found = new Set(filterGlob(pattern, names.map(tested)));
  return (name) => found.has(tested(name)) && hiddenParts(tested(name)) <= hiddenParts(pattern);
}

/**
 * @param {string[]} names
 * @param {Pattern | Pattern[]} patterns
 */
function matching(names, patterns) {
  const matchers = [patterns].flat().map((pattern) => matcherOf(pattern, names));
  return names.filter((name) => matchers.some((matches) => matches(name)));
}

class Sources {
  #root;
  /** @type {Map<string, string | Buffer>} */
  #contents;
  /** @type {WeakMap<File, { encode: (text: string) => Buffer, isMarked: boolean }>} */
  #storage = new WeakMap();

  /**
   * @param {string} root
   * @param {Record<string, string | Buffer>} [fileMap]
   */
  constructor(root, fileMap) {
    this.#root = root;
    this.#contents = new Map(Object.entries(fileMap ?? {}).map(([name, data]) => [normalize(name), data]));
  }

  /**
   * @param {NonNullable<import('../../../types/compat/inline-resource').Options['files']>} files
   * @returns {File[]}
   */
  select(files) {
    const list = [files].flat();
    if (list.length === 0) return [];
    if (typeof list[0] === 'object' && !(list[0] instanceof RegExp)) {
      const given = /** @type {(string | import('../../../types/compat/inline-resource').Body)[]} */ (list);
      return given.flatMap((one) => (typeof one === 'string' ? this.read(one) : this.read(one.path, one.data)) ?? []);
    }
    const names = this.#contents.size
      ? [...this.#contents.keys()]
      : filesUnder(this.#root).map((file) => slashed(path.relative(this.#root, file)));
    return matching(names, /** @type {Pattern[]} */ (list)).flatMap((name) => this.read(name) ?? []);
  }

  /**
   * Logs a file that cannot be read.
   * @param {string} written
   * @param {string | Buffer} [given]
   * @returns {File | undefined}
   */
  read(written, given) {
    const [name, fullPath] = [normalize(written), slashed(path.resolve(this.#root, written))];
    try {
      const data = given ?? this.#contents.get(name) ?? readBytes(fullPath);
      this.#contents.set(name, data);
      return { data, size: Buffer.byteLength(data), extname: path.extname(name).slice(1), path: name, fullPath };
    } catch (/** @type {any} */ error) {
      console.error('read file %s fail: %s', name, error.message);
      return undefined;
    }
  }

  /**
   * Turns the data into text without a byte order mark, which would be a stray character inside another file.
   * @param {File} file
   * @param {string} type
   */
  decode(file, type) {
    if (typeof file.data === 'string' && !file.data.startsWith(MARK)) return;
    const bytes = Buffer.from(file.data);
    const { text, encode } = decode(bytes, type === 'html' || type === 'css' ? type : 'other');
    this.#storage.set(file, { encode, isMarked: bytes.toString('utf8', 0, 3) === MARK });
    file.data = text;
  }

  /**
   * The data in the encoding that it was read in.
   * @param {File} file
   * @returns {string | Buffer}
   */
  encode(file) {
    return (typeof file.data === 'string' && this.#storage.get(file)?.encode(file.data)) || file.data;
  }

  /**
   * Gives a result its UTF-8 byte order mark back, for callers who write it themselves.
   * @param {File} file
   */
  restoreMark(file) {
    if (this.#storage.get(file)?.isMarked) file.data = MARK + file.data;
  }
}

module.exports = { Sources, matching, normalize };
