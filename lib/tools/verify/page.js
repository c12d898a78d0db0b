'use strict';
// The verdict on one page, from each view of it.
const { Comparison } = require('./compare.js');
const { readConditions } = require('./in-page/conditions.js');
const { Tour } = require('./tour.js');
const { weightOf } = require('./traffic.js');
const { FIRST_VIEW, FURTHER_VIEWS, open } = require('./views.js');

/**
 * @typedef {import('./compare.js').Verdict} Verdict
 * @typedef {import('./views.js').Occasion} Occasion
 * @typedef {import('./views.js').View} View
 * @typedef {import('./visitor.js').Sight} Sight
 *
 * @typedef {object} Plan What all pages share.
 * @property {Omit<import('./pair.js').Outing, 'page' | 'view'>} means
 * @property {boolean} interacts
 * @property {import('./ledger.js').Ledger} [ledger] Without it, each page tries all its controls.
 * @property {<T>(task: () => Promise<T>) => Promise<T>} inTurn Starts tasks in the order in which it gets them.
 */

const CODE = new Set(['script', 'style']);

/** @type {(sights: import('./compare.js').Attempt[]) => sights is Sight[]} */
const areOpen = (sights) => !sights.some((sight) => sight instanceof Error);

/** @param {Sight[]} sights */
function lackedByBoth(sights) {
  const [was, now] = sights.map(({ asked }) =>
    asked.filter(({ file, purpose }) => !file && CODE.has(purpose)).map(({ name }) => name),
  );
  return [...new Set(was)].filter((name) => now.includes(name)).sort();
}

/** @type {(sights: Sight[], conditions: Occasion['conditions']) => import('./ledger.js').Code} */
function codeOf(sights, conditions) {
  const [was, now] = sights.map(({ downloads }, side) =>
    [...downloads, ...conditions[side].inlineCode].filter(({ purpose }) => CODE.has(purpose)),
  );
  const changed = now.filter(({ purpose, digest }) => purpose === 'style' && !was.some((old) => old.digest === digest));
  return {
    parts: new Set([was, now].flatMap((parts, side) => parts.map(({ digest }) => `${side} ${digest}`))),
    changedSheets: `${changed.map(({ digest }) => digest).sort()}`,
  };
}

class PageCheck {
  #page;
  #plan;
  /** @type {(occasion: Occasion | undefined) => void} */
  #announce = () => {};
  /** @type {Promise<Occasion | undefined>} Nothing if the first view has settled the matter. */
  occasion = new Promise((resolve) => (this.#announce = resolve));
  /** @type {Verdict | undefined} That of the first view, before any step. */
  #loaded;
  #stepsTaken = 0;

  /**
   * @param {string} page
   * @param {Plan} plan
   */
  constructor(page, plan) {
    this.#page = page;
    this.#plan = plan;
  }

  /**
   * @param {View} view
   * @param {PageCheck | undefined} home Its service worker may cover this page too.
   * @param {import('./ledger.js').Turn | undefined} turn
   * @returns {Promise<Verdict | undefined>}
   */
  async #inView(view, home, turn) {
    const page = this.#page;
    const occasion = view === FIRST_VIEW ? undefined : await this.occasion;
    const start = view === FIRST_VIEW ? [open(page)] : occasion && view.start(occasion);
    if (!start) return undefined;
    const comparison = new Comparison({ ...this.#plan.means, page, view }, start);
    try {
      const loaded = await comparison.open();
      if (view === FIRST_VIEW) this.#loaded = loaded;
      // A source that does not work offline sets no standard.
      if (view.hasServiceWorkers && loaded.sights[0] instanceof Error) return undefined;
      if (loaded.status === 'differs' || !areOpen(loaded.sights) || !this.#plan.interacts) return loaded;
      const [was, now] = await comparison.pair.both((visitor) => visitor.ask(readConditions));
      if (was instanceof Error || now instanceof Error) return loaded;
      if (view === FIRST_VIEW) {
        const inherited = (await home?.occasion)?.installers ?? [];
        const [source, target] = [was, now].map((one, side) => (one.registersWorker ? page : inherited[side]));
        this.#announce({ page, conditions: [was, now], installers: [source, target] });
      }
      const code = codeOf(loaded.sights, [was, now]);
      const tour = new Tour(comparison, [was, now], view.tries);
      const found = await tour.run(async (kinds) => turn?.claim(view.scope, code, kinds) ?? new Set());
      this.#stepsTaken += tour.stepsTaken;
      return found?.status === 'differs' || loaded.status === 'same' ? (found ?? loaded) : loaded;
    } finally {
      await comparison.close();
    }
  }

  /**
   * @param {PageCheck} [home] It has been started already.
   * @returns {Promise<Omit<import('../../../index').VerifiedPage, 'page' | 'like' | 'pictures'> & { pictures: (Buffer | undefined)[] }>}
   */
  async run(home) {
    const { interacts, ledger, inTurn } = this.#plan;
    const tasks = [FIRST_VIEW, ...(interacts ? FURTHER_VIEWS : [])].map((view) => {
      const turn = ledger?.nextTurn();
      return inTurn(() => this.#inView(view, home, turn)).finally(() => {
        turn?.pass();
        if (view === FIRST_VIEW) this.#announce(undefined);
      });
    });
    const verdicts = await Promise.all(tasks);
    const loaded = /** @type {Verdict} */ (this.#loaded);
    // Its pictures would otherwise be held until the last page is done.
    this.#loaded = undefined;
    const [differing, unstable] = ['differs', 'unstable'].map((status) =>
      verdicts.find((one) => one?.status === status),
    );
    const lacking = !differing && areOpen(loaded.sights) ? lackedByBoth(loaded.sights) : [];
    const { sights, ...verdict } = differing ?? (lacking.length > 0 ? undefined : unstable) ?? loaded;
    const [before, after] = areOpen(loaded.sights) ? loaded.sights.map(({ downloads }) => weightOf(downloads)) : [];
    return {
      ...verdict,
      ...(lacking.length > 0 && {
        status: 'unproven',
        differences: lacking.map((name) => `missing on both sides: ${name}`),
      }),
      stepsTaken: this.#stepsTaken,
      weight: before === undefined ? null : { before, after },
      pictures: sights.map((sight) => (sight instanceof Error ? undefined : sight.picture)),
    };
  }
}

exports.PageCheck = PageCheck;
