'use strict';
// Maps as ductTape reads them: what it does not know, it ignores.
const { SKIPS_ABSENT, kindOf } = require('../api/map.js');
const { isRecord } = require('../core/validate.js');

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
 * @returns {import('../../index').ApplicationMap | undefined} None if it has no entries.
 */
function tolerantMap(written) {
  const { source, target, entries } = written?.ductTape ?? written ?? {};
  if (!isRecord(entries)) return undefined;
  const known = Object.entries(entries).map(([name, value]) => [name, knownPartOf(name, value)]);
  const map = { source: source ?? '', target: target ?? '', entries: Object.fromEntries(known) };
  return Object.assign(map, { [SKIPS_ABSENT]: true });
}

exports.tolerantMap = tolerantMap;
