'use strict';
// Application maps, and their form in `src/site/map`.
const fs = require('node:fs');
const path = require('node:path');
const { splitGlob } = require('../common/files.js');
const { slashed } = require('../common/urls.js');
const { GroundupError } = require('../../native/errors.js');
const { callAsync } = require('../../native/call.js');
const { allAt } = require('../../native/code.js');
const { Chores } = require('../builds/chores.js');
const { isRecord, rules, validate } = require('../common/validate.js');

/**
 * @typedef {import('../../../index').ApplicationMap} ApplicationMap
 * @typedef {object} Entry
 * @property {string} name
 * @property {'js' | 'css' | 'html' | 'files'} kind
 * @property {string[]} sources
 * @property {string[]} external
 * @property {boolean} skipsAbsent A static source that is not there is no error.
 * @property {boolean} followsRollup See `Linking` in `src/js/bundle/disk.rs`.
 * @typedef {object} Plan
 * @property {string} source
 * @property {string} target
 * @property {Entry[]} entries
 * @property {string[]} triggers Files whose change means that the map is to be read again.
 */

/** @type {import('../common/validate.js').Rule} */
const folder = { expected: 'a string', accepts: (value) => typeof value === 'string' };
const FORMATS = ['amd', 'cjs', 'es', 'iife', 'umd'];
/** @type {Record<string, import('../common/validate.js').Rule>} */
const entrySchema = {
  source: rules.texts,
  format: { expected: `one of ${FORMATS.join(', ')}`, accepts: (value) => [...FORMATS, 'esm'].includes(value) },
  external: rules.texts,
  globals: rules.textsByName,
  name: rules.text,
  minify: rules.flag,
};

/** The key by which ductTape asks for `skipsAbsent` and `followsRollup`. No map file can spell it. */
const FOR_DUCT_TAPE = Symbol('read as ductTape reads it');

/** @param {string} output */
const kindOf = (output) => /** @type {Entry['kind']} */ (/\.(js|css|html)$/.exec(output.toLowerCase())?.[1] ?? 'files');

/** @param {unknown} input */
const isMap = (input) => typeof input === 'string' || (isRecord(input) && ('entries' in input || 'ductTape' in input));

/**
 * How a script entry is made. Without a `name`, `iife` and `umd` take the file's.
 * @param {import('../../../index').MapEntry} entry
 * @param {string} output
 */
function linkingOf({ format = 'cjs', external = [], globals = {}, name, minify }, output) {
  const fromFile = path
    .basename(output)
    .split('.')[0]
    .replace(/\W+(.?)/g, (_, letter) => letter.toUpperCase());
  const globalName = name ?? fromFile.replace(/^(?=\d|$)/, '_');
  return {
    format: format === 'esm' ? 'es' : format,
    external: [external].flat(),
    globals,
    globalName,
    lowers: true,
    minifies: minify !== false,
  };
}

/**
 * @param {any} map
 * @param {string[]} triggers
 * @returns {Plan}
 */
function planOf(map, triggers) {
  validate(map, { source: folder, target: folder, entries: { expected: 'an object', accepts: isRecord } });
  if (!map.entries) throw new GroundupError({ code: 'invalid-option', message: 'the map has no entries' });
  const [source, target] = [map.source, map.target].map((name) => path.resolve(name ?? ''));
  const entries = Object.entries(map.entries).map(([name, value]) => {
    const entry = isRecord(value) ? value : { source: value };
    validate({ ...entry, source: entry.source ?? null }, entrySchema, `entries["${name}"].`);
    // A map that was written on Windows works anywhere.
    const sources = /** @type {string[]} */ ([entry.source].flat()).map((one) => one.replaceAll('\\', '/'));
    const resolved = sources.map((one) => {
      const inside = path.join(source, one);
      // `/js/a.js` may also start from the working folder, as it does after a prefix.
      return !map.source && path.isAbsolute(one) && !fs.existsSync(fixedPart(inside)) ? path.join(one) : inside;
    });
    return {
      ...linkingOf(/** @type {any} */ (entry), name),
      name: name.replaceAll('\\', '/'),
      kind: kindOf(name),
      sources: resolved,
      skipsAbsent: FOR_DUCT_TAPE in map,
      followsRollup: FOR_DUCT_TAPE in map,
    };
  });
  const listed = entries.find(({ name }) => name === '*')?.sources ?? [];
  return { source, target, entries: entries.filter(({ name }) => name !== '*'), triggers: [...triggers, ...listed] };
}

/**
 * @param {string | ApplicationMap | { ductTape: ApplicationMap }} input
 * @returns {Plan}
 */
function readMap(input) {
  const written = typeof input === 'string' ? require('../common/json.js').readJson(input) : input;
  if (typeof input !== 'string') return planOf(written.ductTape ?? written, []);
  try {
    if (!isMap(written) || !isRecord(written))
      throw new GroundupError({ code: 'invalid-option', message: `${input} has no "ductTape" key` });
    return planOf(written.ductTape ?? written, [path.resolve(input)]);
  } catch (error) {
    throw error instanceof GroundupError ? Object.assign(error, { file: input }) : error;
  }
}

/**
 * The file or folder that holds all that a source can match.
 * @param {string} source
 */
const fixedPart = (source) => path.resolve(splitGlob(slashed(source))?.[0] ?? source);

/** @param {Entry} entry */
function withoutAbsent(entry) {
  if (entry.kind !== 'files' || !entry.skipsAbsent) return entry;
  return { ...entry, sources: entry.sources.filter((one) => fs.existsSync(fixedPart(one))) };
}

/**
 * @param {Omit<Plan, 'triggers'>} plan
 * @param {boolean} [summarizes] Whether to work out the `savings`.
 * @returns {Promise<import('../../../index').BuildResult & { inputs: Record<string, string[]>, savings?: import('../../native/jobs').Saving[] }>}
 */
async function buildPlan({ source, target, entries }, summarizes) {
  const targets = entries.some(({ kind }) => kind === 'css') ? ['last 2 versions'] : undefined;
  const { savings, ...built } = await callAsync(
    'buildMap',
    { minify: allAt('safe'), targets, source, target, entries: entries.map(withoutAbsent), summarizes },
    '',
    new Chores({}).answerers(),
  );
  return { ...built, manifest: {}, ...(summarizes && { savings }) };
}

module.exports = { FOR_DUCT_TAPE, buildPlan, fixedPart, isMap, kindOf, linkingOf, readMap };
