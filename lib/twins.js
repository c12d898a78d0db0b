'use strict';
// A function with a `Sync` twin is written once, as a generator. It yields a Job, or a hook's result, and is
// resumed with the outcome.
const { GroundupError } = require('./errors.js');
const { Job } = require('./native.js');

/**
 * @template R
 * @typedef {Generator<unknown, R, any>} Steps
 */

/**
 * @template R
 * @param {Steps<R>} steps
 * @returns {Promise<R>}
 */
async function drive(steps) {
  let step = steps.next();
  while (!step.done) {
    let outcome;
    try {
      outcome = await (step.value instanceof Job ? step.value.run() : step.value);
    } catch (error) {
      step = steps.throw(error);
      continue;
    }
    step = steps.next(outcome);
  }
  return step.value;
}

/** @param {any} value */
function settleNow(value) {
  if (value instanceof Job) return value.runSync();
  if (typeof value?.then !== 'function') return value;
  value.then(undefined, () => {});
  const hint = 'Use the function without "Sync".';
  throw new GroundupError({ code: 'invalid-option', message: 'a synchronous call cannot wait for a promise', hint });
}

/**
 * @template R
 * @param {Steps<R>} steps
 * @returns {R}
 */
function driveSync(steps) {
  let step = steps.next();
  while (!step.done) {
    let outcome;
    try {
      outcome = settleNow(step.value);
    } catch (error) {
      step = steps.throw(error);
      continue;
    }
    step = steps.next(outcome);
  }
  return step.value;
}

/**
 * @template {unknown[]} A
 * @template R
 * @param {(...args: A) => Steps<R>} generator
 * @returns {[(...args: A) => Promise<R>, (...args: A) => R]}
 */
function twins(generator) {
  return [(...args) => drive(generator(...args)), (...args) => driveSync(generator(...args))];
}

exports.drive = drive;
exports.driveSync = driveSync;
exports.twins = twins;
