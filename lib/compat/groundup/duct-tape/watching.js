'use strict';
// The builder's watch: a record for each file of each entry, all fed by one `Changes`.
const fs = require('node:fs');
const path = require('node:path');
const { fixedPart } = require('../../../tools/maps/plan.js');
const { isFile } = require('../../../tools/common/files.js');
const { driveSync } = require('../../../native/twins.js');
const { isIn } = require('../../../tools/common/paths.js');
const { Changes } = require('../../../tools/watch/changes.js');
const { removeOutputs } = require('../../../tools/watch/outputs.js');
const { buildEntry } = require('./entries.js');
const { files } = require('./files.js');
const { planCopies } = require('../../../tools/maps/copies.js');
const { inputsOf } = require('../../../tools/maps/inputs.js');
const { logEvent } = require('./log.js');
const { WatchedPath, isStaged } = require('./watched-path.js');

/**
 * @typedef {import('./entries.js').Entry} Entry
 * @typedef {import('../../../../index').DuctTapeWatcher} WatcherRecord
 * @typedef {{ record: WatcherRecord, watched: WatchedPath, isClosed: boolean }} Slot
 *
 * @typedef {object} State
 * @property {Entry} entry
 * @property {Map<string, Slot>} slots
 * @property {string[]} roots Where a change may alter its list of files.
 * @property {string[]} copies The outputs of a static entry.
 * @property {boolean} isBuilt It has been built for the changes that are being told.
 */

class Watching {
  /** @type {WatcherRecord[]} The caller holds this array, so it is changed in place. */
  records = [];
  /** @type {State[]} */
  #states = [];
  /** @type {Changes | undefined} */
  #changes;
  #load;
  #onError;

  /**
   * @param {() => (Entry | undefined)[]} load Reads the map.
   * @param {import('./handlers.js').Handler} onError
   */
  constructor(load, onError) {
    this.#load = load;
    this.#onError = onError;
    this.#open(load());
  }

  close() {
    this.#changes?.close();
    for (const { slots } of this.#states.splice(0)) for (const slot of slots.values()) slot.isClosed = true;
  }

  /** @param {(Entry | undefined)[]} entries */
  #open(entries) {
    this.close();
    const onChange = (/** @type {string[]} */ paths) => this.#tell(paths);
    this.#changes = new Changes({ onChange, onError: this.#onError, isIgnored: isStaged });
    this.#states = entries.flatMap((entry) =>
      entry ? { entry, slots: new Map(), roots: [], copies: [], isBuilt: false } : [],
    );
    for (const state of this.#states) {
      const { kind, sources, output } = state.entry;
      this.#attempt(() => {
        this.#refresh(state, false);
        if (kind === 'files') state.copies = planCopies(sources, output).map(([, to]) => to);
      });
    }
    this.#list();
  }

  #list() {
    const slots = this.#states.flatMap((state) => [...state.slots.values()]);
    this.records.length = 0;
    for (const { record } of slots) this.records.push(record);
  }

  /**
   * Brings an entry's records up to date. That of a deleted file stays, to tell of its return.
   * @param {State} state
   * @param {boolean} isLate
   */
  #refresh(state, isLate) {
    const { entry, slots: before } = state;
    const isListed = entry.kind === 'files' || entry.kind === 'map';
    const names = isListed ? entry.sources.flatMap(files.mapFile) : inputsOf(entry).map((name) => path.resolve(name));
    state.roots = isListed ? entry.sources.map(fixedPart) : names;
    state.slots = new Map(isListed ? before : []);
    for (const name of names) {
      const slot = before.get(name) ?? ((isListed || isFile(name)) && this.#slotFor(state, name, isLate && isListed));
      if (slot) state.slots.set(name, slot);
    }
    for (const root of state.roots) {
      this.#changes?.add(path.dirname(root));
      if (isListed && !fs.statSync(root, { throwIfNoEntry: false })?.isFile()) this.#changes?.add(root, true);
    }
  }

  /**
   * @param {State} state
   * @param {string} file
   * @param {boolean} isNew
   * @returns {Slot}
   */
  #slotFor(state, file, isNew) {
    const close = () => {
      slot.isClosed = true;
      if (this.#states.every(({ slots }) => [...slots.values()].every(({ isClosed }) => isClosed))) this.close();
    };
    const { kind: type, options } = state.entry;
    /** @type {WatcherRecord['handlers']} */
    const handlers = [(event, name) => this.#attempt(() => this.#respond(state, event, name))];
    const record = { type, file, options, handlers, watch: { close } };
    const slot = { record, watched: new WatchedPath(file, isNew), isClosed: false };
    return slot;
  }

  /** @param {string[]} changed */
  #tell(changed) {
    const touches = (/** @type {string} */ root) => changed.some((one) => isIn(one, root) || isIn(root, one));
    for (const state of this.#states.filter(({ roots }) => roots.some(touches))) {
      // The map may have been read again, or a handler may have stopped the watch.
      if (!this.#states.includes(state)) return;
      const before = [...state.slots.values()];
      this.#attempt(() => this.#refresh(state, true));
      this.#list();
      for (const slot of new Set([...before, ...state.slots.values()])) {
        const isNew = !before.includes(slot);
        for (const [event, name] of slot.isClosed ? [] : slot.watched.eventsFor(changed)) {
          for (const handler of slot.record.handlers)
            this.#attempt(() => handler(isNew && event === 'change' ? 'add' : event, name));
          state.isBuilt = true;
        }
      }
      state.isBuilt = false;
    }
  }

  /**
   * It works synchronously, so a handler that comes after it finds the output written.
   * @param {State} state
   * @param {string} event
   * @param {string} name
   */
  #respond(state, event, name) {
    if (state.isBuilt) return;
    const [{ entry }, start] = [state, performance.now()];
    const log = (/** @type {string} */ verb, /** @type {string} */ subject) =>
      logEvent(verb, subject, performance.now() - start);
    if (entry.kind === 'map') {
      const entries = this.#load();
      for (const one of entries) if (one) this.#attempt(() => driveSync(buildEntry(one)));
      this.#open(entries);
      return log(`Map ${event}:`, name);
    }
    if (entry.kind === 'files') {
      // They go first, since a folder may have taken the name of a file.
      const kept = new Set(planCopies(entry.sources, entry.output).map(([, to]) => to));
      const stale = state.copies.filter((one) => !kept.has(one));
      removeOutputs(stale, path.resolve(entry.output), kept);
    }
    const result = driveSync(buildEntry(entry));
    if (!Array.isArray(result)) return log(`${event} ${name}: Recompiled`, entry.output);
    state.copies = result;
    log(event.startsWith('unlink') ? 'Removed' : 'Updated', name);
  }

  /** @param {() => void} work */
  #attempt(work) {
    try {
      work();
    } catch (error) {
      this.#onError(error);
    }
  }
}

exports.Watching = Watching;
