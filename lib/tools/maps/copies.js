'use strict';
// The files of a plan's static entries.
const path = require('node:path');
const { isIn, pathInside } = require('../common/paths.js');
const { slashed } = require('../common/urls.js');
const { callSync } = require('../../native/call.js');

/** @typedef {import('./plan.js').Entry} Entry */

/**
 * @param {string[]} sources
 * @param {string} target
 * @returns {[from: string, to: string][]}
 */
const planCopies = (sources, target) => callSync('planCopies', { sources, target: slashed(target) });

/**
 * @param {Entry} entry
 * @param {string} target
 * @returns {[from: string, to: string][]} Absolute.
 */
const copiesOf = ({ sources, name }, target) =>
  planCopies(sources, path.join(target, name || '/')).map(([from, to]) => [from, path.resolve(to)]);

/**
 * To ductTape, two entries may write one file: a compiled one wins over a copy, and a later copy over an earlier one.
 * @param {Entry} entry
 * @param {import('./plan.js').Plan} plan
 * @returns {Entry[]} The entry, or else one for each file that it keeps.
 */
function withoutOverridden(entry, { entries, target }) {
  if (entry.kind !== 'files') return [entry];
  const placeOf = (/** @type {Entry} */ { name }) => path.resolve(path.join(target, name));
  const [own, index] = [placeOf(entry), entries.indexOf(entry)];
  const taken = new Set(
    entries
      .filter((other, at) => other.kind !== 'files' || at > index)
      .filter((other) => isIn(placeOf(other), own) || isIn(own, placeOf(other)))
      .flatMap((other) => (other.kind === 'files' ? copiesOf(other, target).map(([, to]) => to) : placeOf(other))),
  );
  const copies = taken.size > 0 ? copiesOf(entry, target) : [];
  const kept = copies.filter(([, to]) => !taken.has(to));
  if (kept.length === copies.length) return [entry];
  return kept.map(([from, to]) => ({ ...entry, name: pathInside(target, to) ?? to, sources: [from] }));
}

module.exports = { copiesOf, planCopies, withoutOverridden };
