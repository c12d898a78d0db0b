'use strict';
// Shares out the kinds of control, so that a menu which every page has is tried once. Pages run side by side, but claim
// in a fixed order, which keeps the steps the same on every run.

/**
 * @typedef {object} Turn
 * @property {(scope: string, code: Set<string>, kinds: string[]) => Promise<Set<string>>} claim Takes on the kinds of a
 *   page that runs this code, and gives those that are tried elsewhere: on a page with no code that this one lacks.
 * @property {() => void} pass Lets the next one claim. Each turn has to end with this.
 */

class Ledger {
  /** @type {{ scope: string, code: string[], kinds: string[] }[]} */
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
        const relevant = this.#claims.filter((one) => one.scope === scope && one.code.every((part) => code.has(part)));
        const taken = new Set(relevant.flatMap((one) => one.kinds));
        this.#claims.push({ scope, code: [...code], kinds: kinds.filter((kind) => !taken.has(kind)) });
        pass();
        return taken;
      },
    };
  }
}

exports.Ledger = Ledger;
