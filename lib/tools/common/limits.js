'use strict';
// The limits of `src/source/limits.rs`, for the expansions that user hooks keep in JavaScript.
const { GroundupError } = require('../../browser/error.js');

const FILE_BYTES = 256 << 20;
const EXPANDED_BYTES = 256 << 20;
const EXPANDED_FILES = 20_000;
const IMPORT_DEPTH = 64;
const BRACKET_DEPTH = 1_000;

/**
 * @param {string} what
 * @param {number} limit
 * @param {string} [file]
 */
const exceeded = (what, limit, file) =>
  new GroundupError({ code: 'limit', message: `${what} is past the limit of ${limit}`, file });

/** Watches over anything that pulls files into one result: it stops cycles, and growth past the limits. */
class Expansion {
  /** @type {string[]} */
  #chain = [];
  #spent = { files: 0, bytes: 0 };

  /**
   * The expansion to use inside the file `name`. It shares this one's budget, so branches may run side by side.
   * @param {string} name
   */
  enter(name) {
    const [start, file] = [this.#chain.indexOf(name), this.#chain.at(-1)];
    if (start >= 0) {
      const message = `these files include each other: ${[...this.#chain.slice(start), name].join(' -> ')}`;
      throw new GroundupError({ code: 'cycle', message, file });
    }
    if (this.#chain.length > IMPORT_DEPTH) throw exceeded('the depth of imports', IMPORT_DEPTH, file);
    if (++this.#spent.files > EXPANDED_FILES) throw exceeded('the number of files pulled in', EXPANDED_FILES, file);
    const inner = new Expansion();
    inner.#chain = [...this.#chain, name];
    inner.#spent = this.#spent;
    return inner;
  }

  /**
   * Counts a text that goes into the result, and returns it.
   * @param {string} text
   */
  grow(text) {
    this.#spent.bytes += text.length;
    if (this.#spent.bytes > EXPANDED_BYTES)
      throw exceeded('the expanded size in bytes', EXPANDED_BYTES, this.#chain[0]);
    return text;
  }
}

module.exports = { BRACKET_DEPTH, Expansion, FILE_BYTES, exceeded };
