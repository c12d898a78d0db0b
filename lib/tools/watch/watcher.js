'use strict';
const { EventEmitter } = require('node:events');
const path = require('node:path');
const { isMap, readMap } = require('../maps/plan.js');
const { Changes } = require('./changes.js');
const { Store } = require('./store.js');

/**
 * @typedef {import('../../../index').BuildResult & { removed: string[] }} Rebuilt
 *
 * @typedef {object} Project A folder or a map, as a watcher sees it. All paths are absolute.
 * @property {string} target
 * @property {string[]} triggers Files whose change means that it is to be loaded afresh.
 * @property {string[]} trees Folders to watch with all that is in them.
 * @property {(file: string) => boolean} isIgnored
 * @property {(changed: string[]) => Promise<Rebuilt>} rebuild
 * @property {() => { done: number, total: number }} [progress] That of the build under way, in files.
 * @property {() => Promise<string[]>} folders Further folders that hold its files.
 *
 * @typedef {object} Subject
 * @property {() => any} load Gives options, a map or the path of one, or a promise of those.
 * @property {string[]} [triggers] The files that `load` reads.
 * @property {<T>(files: { done: number, total: number }, build: Promise<T>) => Promise<T>} [showProgress]
 * @property {boolean} [isLazy] Build nothing before the first change.
 */

/** Emits `build` with each result, and `error` with each failure. */
class Watcher extends EventEmitter {
  /** @type {string | undefined} The absolute path of the target. */
  target;
  /** The path at which the site is served. */
  base = '/';
  /** @type {Error | undefined} Why the last build failed. */
  failure;
  #subject;
  /** @type {Project | undefined} */
  #project;
  /** @type {Set<string>} */
  #triggers;
  /** @type {Map<string, Set<string>>} What the builds of a folder have written. It outlives a change of options. */
  #outputs = new Map();
  #store = new Store();
  /** @type {string[]} */
  #changed = [];
  /** @type {Promise<void> | undefined} */
  #running;
  #isClosed = false;
  #changes = new Changes({
    onChange: (paths) => this.#enqueue(paths),
    onError: (error) => this.#fail(error),
    isIgnored: (file) =>
      path.basename(file).startsWith('.groundup-stage-') ||
      (!this.#triggers.has(file) && Boolean(this.#project?.isIgnored(file))),
  });

  /** @param {Subject} subject */
  constructor(subject) {
    super();
    this.#subject = subject;
    this.#triggers = new Set(subject.triggers?.map((file) => path.resolve(file)));
  }

  /** Rejects if the options or the map are wrong. A build that fails is only an event. */
  async start() {
    try {
      await this.#load();
    } catch (error) {
      await this.close();
      throw error;
    }
    if (!this.#subject.isLazy) this.#enqueue([]);
    else for (const folder of (await this.#project?.folders()) ?? []) this.#changes.add(folder);
    await this.#running;
    return this;
  }

  async close() {
    this.#isClosed = true;
    this.#changes.close();
    await this.#running;
    this.#store.discard();
  }

  async #load() {
    this.#project = undefined;
    const input = await this.#subject.load();
    const project = isMap(input)
      ? require('./map.js').mapProject(readMap(input))
      : require('./folder.js').folderProject(input, this.#outputs, this.#store);
    this.#project = project;
    this.target = project.target;
    for (const file of project.triggers) this.#triggers.add(file);
    for (const file of this.#triggers) this.#changes.add(path.dirname(file));
    for (const tree of project.trees) this.#changes.add(tree, true);
  }

  /** @param {string[]} paths */
  #enqueue(paths) {
    this.#changed.push(...paths);
    this.#running ??= this.#work();
  }

  async #work() {
    do await this.#rebuild([...new Set(this.#changed.splice(0))]);
    while (this.#changed.length > 0 && !this.#isClosed);
    this.#running = undefined;
  }

  /** @param {string[]} changed */
  async #rebuild(changed) {
    const start = performance.now();
    let result, failure;
    try {
      if (!this.#project || changed.some((file) => this.#triggers.has(file))) await this.#load();
      const [build, files] = [this.#project?.rebuild(changed), this.#project?.progress?.()];
      result = await ((build && files && this.#subject.showProgress?.(files, build)) || build);
    } catch (/** @type {any} */ error) {
      failure = error;
      if (error?.file) this.#changes.add(path.dirname(path.resolve(error.file)));
    }
    const time = performance.now() - start;
    for (const folder of (await this.#project?.folders()) ?? []) this.#changes.add(folder);
    if (!result) return this.#fail(failure);
    this.base = result.base ?? '/';
    if (changed.length > 0 && !this.failure && result.files.length + result.removed.length === 0) return;
    this.failure = undefined;
    this.#tell('build', { ...result, changed, time });
  }

  /** @param {Error} error */
  #fail(error) {
    this.failure = error;
    if (this.listenerCount('error') > 0) this.#tell('error', error);
    else require('../common/terminal.js').printFailure(error);
  }

  /**
   * @param {string} event
   * @param {unknown} value
   */
  #tell(event, value) {
    try {
      if (!this.#isClosed) this.emit(event, value);
    } catch (error) {
      // A listener's exception is the program's, and must not stop the watching.
      process.nextTick(() => {
        throw error;
      });
    }
  }
}

exports.Watcher = Watcher;
