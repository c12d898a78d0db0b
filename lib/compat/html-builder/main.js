'use strict';
const { drive } = require('../../native/twins.js');
const { buildRecipe, printBuildFailure } = require('./stages.js');

/**
 * @template T
 * @param {Promise<T>} promise
 * @returns {import('./types').Vow<T>}
 */
function asVow(promise) {
  // Callers of vows often never look at the outcome, and that must not end their process.
  promise.catch(() => {});
  /** @type {import('./types').Vow<T>['when']} */
  const when = (onDone, onFail) => asVow(promise.then(onDone, onFail));
  return Object.assign(promise, { when, is_promise: /** @type {const} */ (true) });
}

/** @type {import('./types').build} */
function build(recipe) {
  const outcome = drive(buildRecipe(recipe)).then(() => undefined);
  outcome.catch(printBuildFailure);
  return asVow(outcome);
}

exports.build = build;
