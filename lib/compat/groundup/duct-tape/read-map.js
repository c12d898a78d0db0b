'use strict';
// Maps as ductTape reads them: what it does not know, it ignores.
const path = require('node:path');
const { FOR_DUCT_TAPE, kindOf } = require('../../../tools/maps/plan.js');
const { isIn, pathInside } = require('../../../tools/common/paths.js');
const { isRecord } = require('../../../tools/common/validate.js');

/**
 * @param {string} name
 * @param {any} value
 */
function knownPartOf(name, value) {
  if (!isRecord(value)) return value;
  const { source, format, external, globals, name: globalName, minify } = value;
  if (kindOf(name) !== 'js') return { source };
  const given = Object.entries({ format, external, globals, name: globalName }).filter(([, option]) => option);
  return { source, ...Object.fromEntries(given), minify: minify !== false };
}

/**
 * @param {any} written A map, or an object with one under `ductTape`.
 * @returns {import('../../../../index').ApplicationMap | undefined} None if it has no entries.
 */
function tolerantMap(written) {
  const { source, target, entries } = written?.ductTape ?? written ?? {};
  if (!isRecord(entries)) return undefined;
  const known = Object.entries(entries).map(([name, value]) => [name, knownPartOf(name, value)]);
  const map = { source: source ?? '', target: target ?? '', entries: Object.fromEntries(known) };
  return Object.assign(map, { [FOR_DUCT_TAPE]: true });
}

/**
 * An output may leave the target by `..`, but a build writes nowhere else. So the target grows to hold them all.
 * @param {import('../../../../index').ApplicationMap} map
 * @returns {import('../../../../index').ApplicationMap}
 */
function withWideTarget(map) {
  if (typeof map.target !== 'string') return map;
  const own = path.resolve(map.target);
  let target = own;
  for (const name of Object.keys(map.entries))
    while (!isIn(path.join(own, name.replaceAll('\\', '/')), target)) target = path.dirname(target);
  if (target === own) return map;
  const prefix = `${pathInside(target, own)}/`;
  const entries = Object.entries(map.entries).map(([name, value]) => [name === '*' ? name : prefix + name, value]);
  return { ...map, target, entries: Object.fromEntries(entries) };
}

module.exports = { tolerantMap, withWideTarget };
