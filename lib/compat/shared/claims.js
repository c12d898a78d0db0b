'use strict';

/** Keeps pages from overwriting each other's sheets. Equal sheets share a file, and a different one is renamed. */
class Claims {
  /** @type {Map<string, { page: string, text: string }>} */
  #files = new Map();

  /**
   * @param {string} page It may replace its own earlier sheets.
   * @param {(wanted: string, given: string) => void} [onRename]
   * @returns {import('../../tools/collect-css/plan.js').Claim}
   */
  for(page, onRename) {
    return (wanted, text) => {
      let file = wanted;
      for (let number = 2; !this.take(file, page, text); number += 1) {
        file = `${wanted.slice(0, -'.css'.length)}-${number}.css`;
      }
      if (file !== wanted) onRename?.(wanted, file);
      return file;
    };
  }

  /**
   * @param {string} file
   * @param {string} page
   * @param {string} text
   * @returns {boolean} False if another page has another text there.
   */
  take(file, page, text) {
    const held = this.#files.get(file);
    if (held && held.page !== page) return held.text === text;
    this.#files.set(file, { page, text });
    return true;
  }

  /** @param {(file: string) => boolean} isGone */
  release(isGone) {
    for (const file of this.#files.keys()) if (isGone(file)) this.#files.delete(file);
  }
}

exports.Claims = Claims;
