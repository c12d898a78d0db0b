'use strict';
const { randomUUID } = require('node:crypto');
const { Edits } = require('../../native/edits.js');
const { attributeOf, scanHtml } = require('../../native/scan.js');
const { mayHaveUrls } = require('./links.js');

/**
 * Remembers which file each element with a URL came from, in an attribute that travels with it. So queries see URLs
 * as they were written, and only those that reach a page are followed.
 */
class Origins {
  #attribute = `from-${randomUUID()}`;
  /** @type {string[]} */
  #files = [];

  /**
   * @param {string} html
   * @param {string} file
   * @returns {import('../../native/twins.js').Steps<string>}
   */
  *mark(html, file) {
    const mark = ` ${this.#attribute}="${this.#files.push(file) - 1}"`;
    const edits = new Edits();
    for (const { tag, name } of (yield* scanHtml(html)).elements.filter(mayHaveUrls))
      edits.insert(tag.start + 1 + name.length, mark);
    return edits.apply(html);
  }

  /**
   * @param {import('../../native/scan.js').Element} element
   * @returns {string | undefined}
   */
  fileOf = (element) => this.#files[Number(attributeOf(element, this.#attribute)?.value)];

  /** @param {string} html */
  unmark(html) {
    const [first, ...rest] = html.split(` ${this.#attribute}="`);
    return first + rest.map((piece) => piece.slice(piece.indexOf('"') + 1)).join('');
  }
}

exports.Origins = Origins;
