'use strict';
const fs = require('node:fs');
const path = require('node:path');
const { isIn } = require('../common/paths.js');

/** One save is several events. */
const QUIET_MS = 4;
/** An editor that saves by renaming leaves no file for a moment. */
const ABSENCE_MS = 60;

/** @param {string} file */
function detailsOf(file) {
  try {
    return fs.statSync(file, { bigint: true });
  } catch {
    return undefined;
  }
}

/** Reports the paths that change in some folders. It watches folders, never files, so a file may be replaced whole. */
class Changes {
  /** @type {Map<string, { watcher: fs.FSWatcher, identity: string, isDeep: boolean }>} */
  #watched = new Map();
  /** @type {Map<string, boolean>} Each folder that was asked for, and whether with those in it. */
  #wanted = new Map();
  /** @type {Set<string>} */
  #changed = new Set();
  /** @type {NodeJS.Timeout | undefined} */
  #timer;
  #isClosed = false;
  #listeners;

  /** @param {{ onChange: (paths: string[]) => void, onError: (error: Error) => void, isIgnored: (file: string) => boolean }} listeners */
  constructor(listeners) {
    this.#listeners = listeners;
  }

  /**
   * @param {string} folder It need not exist yet.
   * @param {boolean} [isDeep] With the folders in it, other than `node_modules` and `.git`.
   */
  add(folder, isDeep = false) {
    if (this.#wanted.get(folder) || (this.#wanted.has(folder) && !isDeep)) return;
    this.#wanted.set(folder, isDeep);
    this.#watch(folder, isDeep);
  }

  close() {
    this.#isClosed = true;
    clearTimeout(this.#timer);
    for (const { watcher } of this.#watched.values()) watcher.close();
  }

  /**
   * @param {string} folder
   * @param {boolean} isDeep
   * @param {string[]} [above] The identities of the folders that hold it, against links that lead back up.
   */
  #watch(folder, isDeep, above = []) {
    const details = detailsOf(folder);
    if (this.#isClosed || (above.length > 0 && !details?.isDirectory())) return;
    // Its parent sees it come.
    if (!details?.isDirectory())
      return void (folder !== path.dirname(folder) && this.#watch(path.dirname(folder), false));
    const [known, identity] = [this.#watched.get(folder), `${details.dev}:${details.ino}:${details.birthtimeNs}`];
    if (above.includes(identity) || (known?.identity === identity && (known.isDeep || !isDeep))) return;
    known?.watcher.close();
    try {
      const watcher = fs
        .watch(folder, (_, name) => this.#note(folder, name))
        .on('error', () => this.#note(folder, null));
      this.#watched.set(folder, { watcher, identity, isDeep });
      for (const entry of isDeep ? fs.readdirSync(folder, { withFileTypes: true }) : []) {
        if (!entry.isFile()) this.#descend(path.join(folder, entry.name), [...above, identity]);
      }
    } catch (/** @type {any} */ error) {
      if (error.code !== 'ENOENT') this.#listeners.onError(error);
    }
  }

  /**
   * @param {string} folder
   * @param {string[]} above
   */
  #descend(folder, above) {
    if (!['node_modules', '.git'].includes(path.basename(folder)) && !this.#listeners.isIgnored(folder))
      this.#watch(folder, true, above);
  }

  /**
   * @param {string} folder
   * @param {string | null} name
   */
  #note(folder, name) {
    // A folder that is removed reports its own name.
    const file = name && detailsOf(folder) ? path.join(folder, name) : folder;
    if (this.#isClosed || this.#listeners.isIgnored(file)) return;
    const details = detailsOf(file);
    if (!details?.isFile()) this.#follow(file, Boolean(this.#watched.get(folder)?.isDeep));
    this.#changed.add(file);
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#report(), details ? QUIET_MS : ABSENCE_MS);
  }

  /**
   * Keeps up with a folder that has come or gone.
   * @param {string} folder
   * @param {boolean} isInDeepFolder
   */
  #follow(folder, isInDeepFolder) {
    for (const [name, { watcher }] of this.#watched) {
      if (!isIn(name, folder) || detailsOf(name)) continue;
      watcher.close();
      this.#watched.delete(name);
    }
    if (isInDeepFolder) this.#descend(folder, ['']);
    for (const [name, isDeep] of this.#wanted) if (isIn(name, folder)) this.#watch(name, isDeep);
  }

  #report() {
    const paths = [...this.#changed].sort();
    this.#changed.clear();
    this.#listeners.onChange(paths);
  }
}

module.exports = { Changes };
