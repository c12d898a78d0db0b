'use strict';
// The source and the target, used in step.
const { Visitor } = require('./visitor.js');

/**
 * @typedef {import('./steps.js').Step} Step
 *
 * @typedef {object} Outing One page in one view.
 * @property {import('playwright-core').Browser} browser
 * @property {[source: import('./sites.js').Site, target: import('./sites.js').Site]} sites
 * @property {import('./traffic.js').Scales} scales
 * @property {number} timeout For one step, in milliseconds.
 * @property {string} page
 * @property {import('./views.js').View} view
 */

class Pair {
  /** @type {Step[]} Those taken so far. */
  steps = [];
  /** @type {(Error | undefined)[]} A side that has failed takes no further part. */
  #failures = [];
  #visitors;
  #outing;

  /**
   * Two fresh profiles, which have opened nothing yet.
   * @param {Outing} outing
   */
  constructor(outing) {
    this.#outing = outing;
    this.#visitors = outing.sites.map((site) => Visitor.of(outing, site));
  }

  /**
   * @template T
   * @param {(visitor: Visitor, side: number) => Promise<T>} work
   * @returns {Promise<(T | Error)[]>} The source's, and the target's.
   */
  both(work) {
    const { browser, timeout } = this.#outing;
    return Promise.all(
      this.#visitors.map(async (visitor, side) => {
        let timer;
        /** @type {Promise<never>} */
        const deadline = new Promise((_, reject) => {
          timer = setTimeout(() => reject(new Error(`it is still busy after ${timeout} ms`)), timeout);
        });
        try {
          return this.#failures[side] ?? (await Promise.race([visitor.then((one) => work(one, side)), deadline]));
        } catch (/** @type {any} */ error) {
          if (!browser.isConnected()) throw error;
          return (this.#failures[side] = new Error(error.message.split('\n')[0].replace(/^\w+\.\w+: /, '')));
        } finally {
          clearTimeout(timer);
        }
      }),
    );
  }

  /** @param {Step[]} steps */
  async take(steps) {
    for (const step of steps) {
      this.steps.push(step);
      await this.both((visitor) => visitor.take(step));
    }
  }

  /** @param {boolean} [isThorough] A page that has just been opened always gets such a look. */
  look(isThorough) {
    const { verb } = this.steps[this.steps.length - 1];
    return this.both((visitor) => visitor.look(verb === 'open' || verb === 'scroll', isThorough || verb === 'open'));
  }

  async close() {
    await Promise.allSettled(this.#visitors.map(async (visitor) => (await visitor).close()));
  }
}

exports.Pair = Pair;
