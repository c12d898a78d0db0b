'use strict';
const { withoutLastLineEnd } = require('./blocks.js');

/**
 * A page whose blocks are replaced in order. They are found by their text, since a hook may have moved anything.
 */
class Draft {
  /** @type {string[]} */
  #done = [];
  #rest;

  /** @param {string} text */
  constructor(text) {
    this.#rest = text;
  }

  /**
   * @param {string} old
   * @param {string} text
   * @returns {boolean} Whether `old` is still there to replace.
   */
  replaceNext(old, text) {
    const start = this.#rest.indexOf(old);
    if (start < 0) return false;
    this.#done.push(...[this.#rest.slice(0, start), text].filter(Boolean));
    this.#rest = this.#rest.slice(start + old.length);
    return true;
  }

  /** Removes the line end on each side of the last replacement. */
  joinLines() {
    const before = withoutLastLineEnd(this.#done.pop() ?? '');
    if (before) this.#done.push(before);
    this.#rest = this.#rest.slice(/^\r?\n?/.exec(this.#rest.slice(0, 2))?.[0].length);
  }

  toString() {
    return this.#done.join('') + this.#rest;
  }
}

exports.Draft = Draft;
