'use strict';
const { callSync } = require('../../../native/call.js');
const { Edits } = require('../../../native/edits.js');
const { textOf } = require('../../../native/scan.js');

/** @typedef {import('../../../native/jobs').FoundSource} Found */

/** The text behind `context.html`. Tags are replaced by their place, and hooks may read or assign it at any time. */
class Page {
  #settings;
  #original;
  #base;
  #edits = new Edits();
  /** @type {string | null} */
  #edited = null;
  /** @type {Map<Found, Found | undefined>} For each tag not yet replaced, where it is in `#base`. */
  #places;
  #hasMoved = false;

  /**
   * @param {string} html
   * @param {Found[]} tags
   * @param {import('../../../native/jobs').InlineSourceSettings} settings
   */
  constructor(html, tags, settings) {
    this.#base = this.#original = html;
    this.#settings = settings;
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
   * @param {Found | undefined} tag
   * @param {{ match: string, replace: string }} source
   * @param {boolean} takesBody Whether the element's body and end tag go too.
   */
  replace(tag, { match, replace }, takesBody) {
    if (this.#hasMoved) this.#findAgain();
    const place = tag && this.#places.get(tag);
    if (tag) this.#places.delete(tag);
    if (place && textOf(this.#base, place.matched) === match) {
      this.#edits.replace(takesBody ? place.whole : place.matched, replace);
      this.#edited = null;
    } else {
      // A hook has chosen other text to replace.
      this.html = this.html.replace(match, () => replace);
    }
  }

  /** Pairs the waiting tags, in order, with those of the same text. Synchronous, so that no hook comes between. */
  #findAgain() {
    const { sources } = callSync('findSources', { settings: this.#settings }, this.#base);
    /** @type {Map<string, Found[]>} The first is last. */
    const alike = new Map();
    for (const found of sources.reverse()) {
      const startTag = textOf(this.#base, found.startTag);
      alike
        .set(startTag, alike.get(startTag) ?? [])
        .get(startTag)
        ?.push(found);
    }
    for (const tag of this.#places.keys())
      this.#places.set(tag, alike.get(textOf(this.#original, tag.startTag))?.pop());
    this.#hasMoved = false;
  }
}

exports.Page = Page;
