'use strict';
// What browsers have been given, and so what a build means for them. Contents decide it, not the names of the changed
// sources: those include an editor's scratch files, and leave out what changed while the build was broken.
const { randomUUID } = require('node:crypto');
const fs = require('node:fs');
const { Page, digestOf } = require('./page.js');

/**
 * @typedef {import('./locate.js').Found} Found
 * @typedef {{ name: string, isPage: boolean, stamp?: string, content: string, style: string }} Print
 */

const MOST_BYTES_TO_COMPARE = 8 << 20;
const MOST_MISSING_FILES = 20_000;

/**
 * @param {string} name
 * @param {boolean} isPage
 * @param {Found | undefined} found
 * @returns {Print} `style` covers what can be swapped, and `content` the rest.
 */
function printOf(name, isPage, found) {
  const print = { name, isPage, stamp: found?.stamp, content: '', style: '' };
  if (!found) return print;
  if (isPage && found.type === 'text/html') {
    const page = new Page(fs.readFileSync(found.file));
    return {
      ...print,
      content: digestOf(page.skeleton()),
      style: page
        .sheets()
        .map(({ digest }) => digest)
        .join(),
    };
  }
  const digest = found.size > MOST_BYTES_TO_COMPARE ? found.stamp : digestOf(fs.readFileSync(found.file));
  return { ...print, [found.type === 'text/css' && !isPage ? 'style' : 'content']: digest };
}

class Served {
  /** A page with another `content` has to reload, as after a restart. With another `style`, it swaps its sheets. */
  version = { content: randomUUID(), style: 0 };
  /** @type {Map<string, Print>} */
  #prints = new Map();
  #stale = { content: false, style: false };
  #locate;

  /** @param {(name: string) => Found | undefined} locate */
  constructor(locate) {
    this.#locate = locate;
  }

  /**
   * @param {string} name
   * @param {boolean} isPage It is to be shown as a document.
   * @param {Found | undefined} found
   */
  note(name, isPage, found) {
    const key = `${isPage} ${name}`;
    const before = this.#prints.get(key);
    // Source maps are for the developer's tools, and change with every sheet.
    if (
      name.toLowerCase().endsWith('.map') ||
      (before ? before.stamp === found?.stamp : !found && this.#prints.size > MOST_MISSING_FILES)
    )
      return;
    const now = printOf(name, isPage, found);
    this.#prints.set(key, now);
    if (before && before.content !== now.content) this.#stale.content = true;
    if (before && before.style !== now.style) this.#stale.style = true;
  }

  /** Brings `version` up to date after a build. */
  review() {
    try {
      for (const { name, isPage } of this.#prints.values())
        if (!this.#stale.content) this.note(name, isPage, this.#locate(name));
    } catch {
      this.#stale.content = true;
    }
    if (this.#stale.content) {
      this.version = { content: randomUUID(), style: 0 };
      this.#prints.clear();
    } else if (this.#stale.style) this.version = { ...this.version, style: this.version.style + 1 };
    this.#stale = { content: false, style: false };
  }
}

exports.Served = Served;
