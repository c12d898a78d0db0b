'use strict';
const { callSync } = require('./call.js');

/** @typedef {import('./jobs').Range} Range */

/**
 * A plan for `Edits` of `src/source`, the one splicer. Where edits overlap, the one that starts first wins; from the
 * same start, an insertion and then the one planned first.
 */
class Edits {
  /** @type {[start: number, end: number, length: number][]} */
  #edits = [];
  #texts = '';

  get isEmpty() {
    return this.#edits.length === 0;
  }

  /**
   * @param {Range} range
   * @param {string} text
   */
  replace({ start, end }, text) {
    const before = this.#texts.length;
    this.#texts += text;
    this.#edits.push([start, end, this.#texts.length - before]);
    return this;
  }

  /**
   * @param {number} offset
   * @param {string} text
   */
  insert(offset, text) {
    return this.replace({ start: offset, end: offset }, text);
  }

  /** @param {Range} range */
  remove(range) {
    return this.replace(range, '');
  }

  /** @param {string} original */
  apply(original) {
    return this.isEmpty ? original : callSync('splice', { edits: this.#edits }, this.#texts + original).text;
  }
}

exports.Edits = Edits;
