'use strict';
const { drive } = require('../../native/twins.js');
const { buildRecipe, printBuildFailure } = require('./stages.js');

/**
 * @template T
 * @param {Promise<T>} promise
 * @returns {import('../../../types/compat/html-builder').Vow<T>}
 */
function asVow(promise) {
  // Callers of vows often never look at the outcome, and that must not end their process.
  promise.catch(() => {});
  /** @type {import('../../../types/compat/html-builder').Vow<T>['when']} */
  const when = (onDone, onFail) => asVow(promise.then(onDone, onFail));
  return Object.assign(promise, { when, is_promise: /** @type {const} */ (true) });
}

/** @type {import('../../../types/compat/html-builder').build} */
function build(recipe) {
  const outcome = drive(buildRecipe(recipe)).then(() => undefined);
  outcome.catch(printBuildFailure);
  return asVow(outcome);
}

exports.build = build;
