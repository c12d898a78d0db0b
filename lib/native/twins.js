'use strict';
// A function with a `Sync` twin is written once, as a generator. It calls jobs with `yield* call(...)`, and
// yields what a hook returns, to be resumed with the outcome.
const { Crossing } = require('./crossing.js');
const { GroundupError } = require('./errors.js');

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
      outcome = await (step.value instanceof Crossing ? step.value.cross(false) : step.value);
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
  if (value instanceof Crossing) return value.cross(true);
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
