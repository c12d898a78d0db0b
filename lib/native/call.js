'use strict';
// The jobs of `src/jobs`, with the types that are made from them.
const { resume, start } = require('./crossing.js');
const { errorOf } = require('./errors.js');
const { drive, driveSync } = require('./twins.js');

/**
 * @template R
 * @typedef {import('./twins.js').Steps<R>} Steps
 */
/**
 * @typedef {import('./jobs').Jobs} Jobs
 * @typedef {import('./jobs').Questions} Questions
 * @typedef {import('./crossing.js').Input} Input
 * @typedef {import('./crossing.js').Outcome} Outcome
 */
/**
 * @template {keyof Questions} K
 * @typedef {(question: Questions[K]['question']) => Questions[K]['answer'] | Promise<Questions[K]['answer']> | Steps<Questions[K]['answer']>} Answerer
 */
/**
 * A job that asks questions needs an answerer for each kind.
 * @template {keyof Jobs} N
 * @typedef {[Jobs[N]['asks']] extends [never] ? [input?: Input] : [input: Input, answerers: { [K in Jobs[N]['asks']]: Answerer<K> }]} Rest
 */

/**
 * Rust's strings cannot hold half of a surrogate pair, so one becomes U+FFFD, as it would in a file.
 * @param {unknown} value
 */
function jsonOf(value) {
  const json = JSON.stringify(value ?? null);
  return json.includes('\\ud') ? json.replace(/(\\\\)|\\ud[89a-f]../g, (_, backslash) => backslash ?? '\uFFFD') : json;
}

/**
 * @param {(question: any) => any} answerer
 * @param {string} question
 * @returns {Steps<string>}
 */
function* answerFrom(answerer, question) {
  const answer = answerer(JSON.parse(question));
  return jsonOf(answer?.[Symbol.toStringTag] === 'Generator' ? yield* answer : yield answer);
}

/**
 * Runs a job to its end. What an answerer throws ends the job, and is thrown as it is.
 * @template {keyof Jobs} N
 * @param {N} name
 * @param {Jobs[N]['options']} options
 * @param {Rest<N>} rest
 * @returns {Steps<Jobs[N]['result']>}
 */
function* call(name, options, ...rest) {
  const [input = '', answerers = {}] = /** @type {[Input?, Record<string, (question: any) => any>?]} */ (rest);
  /** @type {Outcome} */
  let outcome = yield start(name, jsonOf(options), input);
  while ('job' in outcome) {
    const { kind, question, job } = outcome;
    /** @type {string | null} */
    let answer = null;
    try {
      answer = yield* answerFrom(answerers[kind], question);
    } finally {
      outcome = yield resume(job, answer);
    }
  }
  if ('failure' in outcome) throw errorOf(JSON.parse(outcome.failure));
  const result = JSON.parse(outcome.result);
  if (outcome.pieces) result.text = outcome.pieces.reduce((text, piece) => text + piece);
  return result;
}

/** @type {<N extends keyof Jobs>(name: N, options: Jobs[N]['options'], ...rest: Rest<N>) => Promise<Jobs[N]['result']>} */
const callAsync = (name, options, ...rest) => drive(call(name, options, ...rest));

/** @type {<N extends keyof Jobs>(name: N, options: Jobs[N]['options'], ...rest: Rest<N>) => Jobs[N]['result']} */
const callSync = (name, options, ...rest) => driveSync(call(name, options, ...rest));

module.exports = { call, callAsync, callSync };
