'use strict';

/** Keeps pages from overwriting each other's sheets. Equal sheets share a file, and a different one is renamed. */
class Claims {
  /** @type {Map<string, { page: string, digest: string }>} */
  #files = new Map();

  /**
   * @param {string} page It may replace its own earlier sheets.
   * @param {(wanted: string, given: string) => void} [onRename]
   * @returns {import('./css-plan.js').Claim}
   */
  for(page, onRename) {
    return (wanted, digest) => {
      let file = wanted;
      for (let number = 2; !this.take(file, page, digest); number += 1) {
        file = `${wanted.slice(0, -'.css'.length)}-${number}.css`;
      }
      if (file !== wanted) onRename?.(wanted, file);
      return file;
    };
  }

  /**
   * @param {string} file
   * @param {string} page
   * @param {string} digest Of the text, as an `integrity` attribute has it for SHA-256.
   * @returns {boolean} False if another page has another text there.
   */
  take(file, page, digest) {
    const held = this.#files.get(file);
    if (held && held.page !== page) return held.digest === digest;
    this.#files.set(file, { page, digest });
    return true;
  }

  /** @param {(file: string) => boolean} isGone */
  release(isGone) {
    for (const file of this.#files.keys()) if (isGone(file)) this.#files.delete(file);
  }
}

exports.Claims = Claims;
