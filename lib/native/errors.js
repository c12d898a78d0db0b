'use strict';
const { GroundupError, placeOf } = require('../browser/error.js');

/** @typedef {import('../../index').Diagnostic} Diagnostic */

/**
 * What a job's failure is thrown as. For a file that a drop-in reads or writes, that is the error of Node's `fs`.
 * @param {import('./jobs').Diagnostic} failure
 */
function errorOf({ system, ...diagnostic }) {
  if (!system) return new GroundupError(diagnostic);
  const known = [...require('node:util').getSystemErrorMap()];
  const found = known.find(([number]) => number === system.errno) ?? known.find(([, [name]]) => name === system.name);
  const [errno, [code, words]] = found ?? [0, [system.name, diagnostic.message]];
  const { syscall, path } = system;
  if (syscall === 'read') return Object.assign(new Error(`${code}: ${words}, read`), { errno, code, syscall });
  return Object.assign(new Error(`${code}: ${words}, ${syscall} '${path}'`), { errno, code, syscall, path });
}

/**
 * What `strict` makes of some warnings.
 * @param {Diagnostic[]} warnings
 */
const failureFrom = (warnings) => Object.assign(new GroundupError(warnings[0]), { warnings });

/**
 * Whatever was thrown, as a diagnostic.
 * @param {any} thrown
 */
function asGroundupError(thrown) {
  if (thrown instanceof GroundupError) return thrown;
  return new GroundupError({ code: thrown?.syscall ? 'io' : 'internal', message: thrown?.message ?? String(thrown) });
}

exports.asGroundupError = asGroundupError;
exports.errorOf = errorOf;
exports.failureFrom = failureFrom;
exports.GroundupError = GroundupError;
exports.placeOf = placeOf;
