'use strict';
// Takes steps on both sides, and tells a real difference from a source that never repeats itself.
const { differences } = require('./differences.js');
const { Pair } = require('./pair.js');
const { inWords } = require('./steps.js');

/**
 * @typedef {import('./differences.js').Aspect} Aspect
 * @typedef {import('./steps.js').Step} Step
 * @typedef {import('./visitor.js').Sight | Error} Attempt
 *
 * @typedef {object} Verdict
 * @property {'same' | 'differs' | 'unstable'} status
 * @property {string[]} differences
 * @property {string[]} steps
 * @property {Attempt[]} sights The source's, and the target's.
 */

/** @type {Record<Aspect, Aspect[]>} What cannot be judged when an aspect of the source varies by itself. */
const UNSETTLES = {
  errors: ['errors'],
  files: ['files', 'traffic'],
  traffic: ['traffic'],
  outcomes: ['outcomes'],
  motion: ['motion'],
  text: ['text', 'elements', 'pixels'],
  elements: ['elements', 'pixels'],
  pixels: ['pixels'],
};

/** A race in a page may go wrong twice by chance. */
const ATTEMPTS = 3;

/** One page in one view. */
class Comparison {
  #outing;
  #start;
  /** @type {Set<Aspect>} What varies by itself as soon as the page is open, or is not judged in this view. */
  #ignored;
  pair;

  /**
   * @param {import('./pair.js').Outing} outing
   * @param {Step[]} start The steps that open the page.
   */
  constructor(outing, start) {
    this.#outing = outing;
    this.#start = start;
    // What a service worker stores is no part of a page's weight.
    this.#ignored = new Set(outing.view.hasServiceWorkers ? ['traffic'] : []);
    this.pair = new Pair(outing);
  }

  /**
   * Starts again in fresh profiles.
   * @param {Step[]} [steps] To take once the page is open.
   */
  async reopen(steps = []) {
    await this.pair.close();
    this.pair = new Pair(this.#outing);
    await this.pair.take([...this.#start, ...steps]);
  }

  /** @type {(was: Attempt, now: Attempt, ignored?: Set<Aspect>) => string[]} */
  #between(was, now, ignored = this.#ignored) {
    const verb = this.pair.steps.length > this.#start.length ? 'go on' : 'open';
    if (was instanceof Error) return [`the source does not ${verb}: ${was.message}`];
    if (now instanceof Error) return [`the page does not ${verb}: ${now.message}`];
    return differences(was, now, ignored).map(({ words }) => words);
  }

  async #look() {
    const sights = await this.pair.look();
    if (this.#between(sights[0], sights[1]).length === 0 || sights.some((one) => one instanceof Error)) return sights;
    await this.pair.both((visitor) => visitor.linger());
    return this.pair.look(true);
  }

  /** @type {(status: Verdict['status'], found: string[], sights: Attempt[]) => Verdict} */
  #verdict(status, found, sights) {
    const { steps } = this.pair;
    const words = [this.#outing.view.words ?? [], steps.map(inWords)].flat();
    return { status, differences: found, steps: status === 'same' || words.length === 1 ? [] : words, sights };
  }

  /**
   * What seems to differ is done again from the start.
   * @returns {Promise<Verdict & { unsettled: Set<Aspect> }>}
   */
  async #judge() {
    const later = this.pair.steps.slice(this.#start.length);
    const unsettled = new Set(this.#ignored);
    /** @type {import('./visitor.js').Sight[]} */
    const sources = [];
    for (let attempt = 1; ; attempt += 1) {
      const [was, now] = await this.#look();
      /** @type {(status: Verdict['status'], found: string[]) => Verdict & { unsettled: Set<Aspect> }} */
      const verdict = (status, found) => ({ ...this.#verdict(status, found, [was, now]), unsettled });
      const found = this.#between(was, now);
      if (found.length === 0) return verdict('same', []);
      if (was instanceof Error) {
        if (attempt > 1) return verdict('unstable', found);
      } else {
        const noise = sources.flatMap((old) => [...differences(old, was), ...differences(was, old)]);
        for (const aspect of noise.flatMap((one) => UNSETTLES[one.aspect])) unsettled.add(aspect);
        sources.push(was);
        const real = this.#between(was, now, unsettled);
        if (real.length === 0) return verdict('unstable', found);
        if (attempt >= ATTEMPTS) return verdict('differs', real);
      }
      await this.reopen(later);
    }
  }

  /** @returns {Promise<Verdict>} */
  async open() {
    await this.pair.take(this.#start);
    const { unsettled, ...verdict } = await this.#judge();
    if (verdict.status === 'unstable') this.#ignored = unsettled;
    return verdict;
  }

  /**
   * @param {Step} step
   * @param {Step[]} shortcut The earlier steps that it needs.
   * @returns {Promise<Verdict>} With those steps alone, if they show the difference too.
   */
  async take(step, shortcut) {
    await this.pair.take([step]);
    const { unsettled, ...verdict } = await this.#judge();
    if (verdict.status !== 'differs' || this.pair.steps.length <= this.#start.length + shortcut.length + 1)
      return verdict;
    await this.reopen([...shortcut, step]);
    const [was, now] = await this.#look();
    const found = was instanceof Error ? [] : this.#between(was, now, unsettled);
    return found.length > 0 ? this.#verdict('differs', found, [was, now]) : verdict;
  }

  close() {
    return this.pair.close();
  }
}

exports.Comparison = Comparison;
