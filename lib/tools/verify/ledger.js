'use strict';
// Shares out the kinds of control, so that a menu which every page has is tried once. Pages run side by side, but claim
// in a fixed order, which keeps the steps the same on every run.

/**
 * @typedef {{ parts: Set<string>, changedSheets: string }} Code The digests of a page's scripts and sheets, on both sides.
 *
 * @typedef {object} Turn
 * @property {(scope: string, code: Code, kinds: string[]) => Promise<Set<string>>} claim Takes on the kinds of a page,
 *   and gives those that are tried elsewhere.
 * @property {() => void} pass Lets the next one claim. Each turn has to end with this.
 */

/**
 * Whether a trial on one page holds for another. A further script on that one shows in the listeners of the controls
 * that it drives, which are then of another kind.
 * @type {(tried: Code, other: Code) => boolean}
 */
const holdsFor = (tried, other) =>
  tried.changedSheets === other.changedSheets && [...tried.parts].every((part) => other.parts.has(part));

class Ledger {
  /** @type {{ scope: string, code: Code, kinds: string[] }[]} */
  #claims = [];
  /** @type {Promise<unknown>} */
  #last = Promise.resolve();

  /** @returns {Turn} */
  nextTurn() {
    const earlier = this.#last;
    let pass = () => {};
    this.#last = Promise.all([earlier, new Promise((passed) => (pass = () => passed(undefined)))]);
    return {
      pass,
      claim: async (scope, code, kinds) => {
        await earlier;
        const relevant = this.#claims.filter((one) => one.scope === scope && holdsFor(one.code, code));
        const taken = new Set(relevant.flatMap((one) => one.kinds));
        this.#claims.push({ scope, code, kinds: kinds.filter((kind) => !taken.has(kind)) });
        pass();
        return taken;
      },
    };
  }
}

exports.Ledger = Ledger;
