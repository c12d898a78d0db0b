'use strict';

/** @typedef {import('./scan.js').Range} Range */

/**
 * `Edits` of `src/source` for the strings that hooks have to see: replacements, applied in one pass. Where they
 * overlap, the one that starts first wins; from the same start, an insertion and then the one planned first.
 */
class Edits {
  /** @type {(Range & { text: string })[]} */
  #list = [];

  get isEmpty() {
    return this.#list.length === 0;
  }

  /**
   * @param {Range} range
   * @param {string} text
   */
  replace({ start, end }, text) {
    this.#list.push({ start, end, text });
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
    const ordered = this.#list.toSorted((a, b) => a.start - b.start || +(a.end > a.start) - +(b.end > b.start));
    let result = '';
    let done = 0;
    for (const { start, end, text } of ordered) {
      if (start < done) continue;
      result += original.slice(done, start) + text;
      done = end;
    }
    return result + original.slice(done);
  }
}

exports.Edits = Edits;
