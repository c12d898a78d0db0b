'use strict';
// The one place where JavaScript calls the addon. See `src/binding`.
const { loadAddon } = require('./addon.js');

/**
 * @typedef {{ readonly done: number, readonly total: number }} Session
 * @typedef {string | Uint8Array | Session} Input
 * @typedef {{ readonly suspended: unique symbol }} Suspended A job that waits for an answer.
 * @typedef {{ result: string, pieces?: string[] } | { failure: string } | { kind: string, question: string, job: Suspended }} Outcome
 *   Its strings are JSON, but for `kind`, and the `pieces` of a long text.
 * @typedef {Outcome | Promise<Outcome>} Pending Never a promise for a call that `waits`.
 *
 * @typedef {object} Addon
 * @property {(name: string, options: string, input: Input, waits: boolean) => Pending} start
 * @property {(job: Suspended, answer: string | null, waits: boolean) => Pending} resume
 * @property {(names: string[], options: string[], texts: string[]) => Promise<Outcome[]>} startAll
 * @property {new () => Session} Session
 */

/** @type {Addon | undefined} */
let addon;

const load = () => (addon ??= /** @type {Addon} */ (loadAddon()));

/** A call of the addon, which a generator yields. Whoever drives it decides whether to wait. */
class Crossing {
  /** @param {(waits: boolean) => Pending} cross */
  constructor(cross) {
    this.cross = cross;
  }
}

/** With more jobs than this under way, all cores are busy, and small ones lose nothing by going together. */
const BUSY = 64;
const BATCH = 32;
const SMALL = 16_384;
let underWay = 0;
/** @type {{ name: string, options: string, text: string, resolve: (outcome: Promise<Outcome>) => void }[]} */
const waiting = [];

function startWaiting() {
  const batch = waiting.splice(0);
  if (batch.length === 0) return;
  const outcomes = load().startAll(
    batch.map(({ name }) => name),
    batch.map(({ options }) => options),
    batch.map(({ text }) => text),
  );
  batch.forEach(({ resolve }, index) => resolve(outcomes.then((all) => all[index])));
}

/** @type {(name: string, options: string, text: string) => Promise<Outcome>} */
const startInBatch = (name, options, text) =>
  new Promise((resolve) => {
    if (waiting.push({ name, options, text, resolve }) === 1) queueMicrotask(startWaiting);
    else if (waiting.length === BATCH) startWaiting();
  });

/** @param {Pending} pending */
function counted(pending) {
  if (!('then' in pending)) return pending;
  underWay += 1;
  return pending.finally(() => (underWay -= 1));
}

/** @type {(name: string, options: string, input: Input) => Crossing} */
const start = (name, options, input) =>
  new Crossing((waits) => {
    const isSmall = typeof input === 'string' && input !== '' && input.length <= SMALL;
    const isBatched = !waits && underWay >= BUSY && isSmall;
    return counted(isBatched ? startInBatch(name, options, input) : load().start(name, options, input, waits));
  });

/** @type {(job: Suspended, answer: string | null) => Crossing} Without an answer, the job is given up. */
const resume = (job, answer) => new Crossing((waits) => load().resume(job, answer, waits));

const createSession = () => new (load().Session)();

module.exports = { Crossing, createSession, resume, start };
