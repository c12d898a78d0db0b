'use strict';
const fs = require('node:fs');
const path = require('node:path');
const { isIn } = require('../../../tools/common/paths.js');

/** @typedef {[event: import('../../../../index').DuctTapeEvent, path: string]} Event */

/** A file on its way into place. */
const isStaged = (/** @type {string} */ file) => path.basename(file).startsWith('.groundup-stage-');

/**
 * A path and all that is under it, and whether each is a folder. Links to folders are not entered.
 * @param {string} name
 * @returns {[string, boolean][]}
 */
function treeAt(name) {
  try {
    if (!fs.statSync(name).isDirectory()) return [[name, false]];
    const inside = fs.readdirSync(name, { withFileTypes: true }).flatMap((entry) => {
      const inner = path.join(name, entry.name);
      if (isStaged(inner)) return [];
      return entry.isDirectory() ? treeAt(inner) : [/** @type {[string, boolean]} */ ([inner, false])];
    });
    return [[name, true], ...inside];
  } catch {
    return [];
  }
}

/** Remembers what is at a file or folder, so as to say in chokidar's words what a change was. */
class WatchedPath {
  #known;

  /**
   * @param {string} name
   * @param {boolean} isNew Its coming is still to be told.
   */
  constructor(name, isNew) {
    this.root = path.resolve(name);
    this.#known = new Map(isNew ? [] : treeAt(this.root));
  }

  /**
   * @param {string[]} changed
   * @returns {Event[]}
   */
  eventsFor(changed) {
    const scopes = changed.some((one) => isIn(this.root, one))
      ? [this.root]
      : changed.filter((one) => isIn(one, this.root));
    /** @type {Map<string, Event[0]>} */
    const events = new Map();
    for (const scope of scopes) {
      const now = new Map(treeAt(scope));
      const before = this.#known.get(scope) ? [...this.#known.keys()].filter((name) => isIn(name, scope)) : [scope];
      for (const name of before.filter((one) => this.#known.has(one) && !now.has(one)).reverse()) {
        events.set(name, this.#known.get(name) ? 'unlinkDir' : 'unlink');
        this.#known.delete(name);
      }
      for (const [name, isFolder] of now) {
        if (!this.#known.has(name)) events.set(name, isFolder ? 'addDir' : 'add');
        else if (!isFolder && !events.has(name)) events.set(name, 'change');
        this.#known.set(name, isFolder);
      }
    }
    return Array.from(events, ([name, event]) => [event, name]);
  }
}

module.exports = { WatchedPath, isStaged };
