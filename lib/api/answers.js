'use strict';
// Work that the core leaves to JavaScript. See `src/graph/questions.rs`.
const { Job } = require('../native.js');

/**
 * @template R
 * @typedef {import('../twins.js').Steps<R>} Steps
 */
/**
 * @typedef {import('../../index').MarkerOptions} Options
 * @typedef {{ kind: string, text: string, file: string }} Question
 * @typedef {{ text?: string, failure?: { message: string } }} Answer
 */

/** The answers of one build, or of one watcher's builds. */
class Answers {
  /** @type {Record<string, Answer>} */
  known = {};
  #options;
  /** @type {Record<string, unknown> | undefined} */
  #data;

  /** @param {Options} options */
  constructor(options) {
    this.#options = options;
  }

  /**
   * Runs a job until it has no more questions.
   * @param {string} name
   * @param {object} request
   * @param {{ input?: string | Uint8Array, progress?: import('../native.js').Progress }} [extras]
   * @returns {Steps<any>}
   */
  *settle(name, request, { input, progress } = {}) {
    for (;;) {
      const { questions, ...result } = yield new Job(name, { ...request, answers: this.known }, input, progress);
      if (!questions) return result;
      for (const [key, question] of Object.entries(questions)) this.known[key] = yield* this.#answer(question);
    }
  }

  /**
   * @param {Question} question
   * @returns {Steps<Answer>}
   */
  *#answer({ kind, text, file }) {
    const { data, environment, replace = {} } = this.#options;
    if (kind === 'replace')
      return { text: require('../html-replace/items.js').itemsOf(replace[text], file).join('\n') };
    this.#data ??= yield* require('../core/data.js').resolveData(data ?? {});
    try {
      return { text: require('lodash/template')(text)({ environment, ...this.#data }) };
    } catch (/** @type {any} */ error) {
      return data === undefined ? {} : { failure: { message: `cannot render this template: ${error.message}` } };
    }
  }
}

exports.Answers = Answers;
