'use strict';
const { Edits } = require('../../native/edits.js');
const { textOf } = require('../../native/scan.js');
const { driveSync } = require('../../native/twins.js');
const { findMarkedTags } = require('./tags.js');

/** @typedef {import('./tags.js').MarkedTag} MarkedTag */

/** The text behind `context.html`. Tags are replaced by their place, and hooks may read or assign it at any time. */
class Page {
  #marker;
  #base;
  #edits = new Edits();
  /** @type {string | null} */
  #edited = null;
  /** @type {Map<MarkedTag, MarkedTag | undefined>} For each tag not yet replaced, where it is in `#base`. */
  #places;
  #hasMoved = false;

  /**
   * @param {string} html
   * @param {MarkedTag[]} tags
   * @param {string} marker
   */
  constructor(html, tags, marker) {
    this.#base = html;
    this.#marker = marker;
    this.#places = new Map(tags.map((tag) => [tag, tag]));
  }

  get html() {
    return (this.#edited ??= this.#edits.apply(this.#base));
  }

  set html(html) {
    this.#base = this.#edited = html;
    this.#edits = new Edits();
    this.#hasMoved = true;
  }

  /**
   * @param {MarkedTag | undefined} tag
   * @param {{ match: string, replace: string }} source
   * @param {boolean} takesBody Whether the element's body and end tag go too.
   */
  replace(tag, { match, replace }, takesBody) {
    if (this.#hasMoved) this.#findAgain();
    const place = tag && this.#places.get(tag);
    if (tag) this.#places.delete(tag);
    if (place && textOf(this.#base, place.match) === match) {
      this.#edits.replace((takesBody && place.whole) || place.match, replace);
      this.#edited = null;
    } else {
      // A hook has chosen other text to replace.
      this.html = this.html.replace(match, () => replace);
    }
  }

  /** Pairs the waiting tags, in order, with those of the same text. Synchronous, so that no hook comes between. */
  #findAgain() {
    const startTag = (/** @type {MarkedTag} */ { text, element }) => textOf(text, element.tag);
    const found = driveSync(findMarkedTags(this.#base, this.#marker));
    for (const tag of this.#places.keys()) {
      const index = found.findIndex((other) => startTag(other) === startTag(tag));
      this.#places.set(tag, index < 0 ? undefined : found.splice(index, 1)[0]);
    }
    this.#hasMoved = false;
  }
}

exports.Page = Page;
