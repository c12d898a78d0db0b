'use strict';
// The bundler follows relative names only. So each package is bundled apart, and a small loader joins them.
const { createRequire, isBuiltin } = require('node:module');
const path = require('node:path');
const { isFile } = require('../../tools/common/files.js');
const { scanJs } = require('../../native/scan.js');
const { slashed } = require('../../tools/common/urls.js');
const { GroundupError } = require('../../native/errors.js');
const { call } = require('../../native/call.js');

/**
 * @template R
 * @typedef {import('../../native/twins.js').Steps<R>} Steps
 */

/** @type {import('../../native/jobs').Jobs['bundleText']['options']} */
const LINKING = { format: 'cjs', lowers: false, minifies: false };

const LOADER = `function (units) {
  var loaded = [], process = { env: {}, browser: true };
  function load(index) {
    if (loaded[index]) return loaded[index].exports;
    var module = (loaded[index] = { exports: {} }), names = units[index][1];
    function require(name) {
      if (typeof names[name] !== 'number') throw new Error('Cannot find module ' + name);
      return load(names[name]);
    }
    units[index][0].call(module.exports, require, module, module.exports, process, globalThis);
    return module.exports;
  }
  load(0);
}`;

/**
 * What a bundle still requires.
 * @param {string} code
 * @returns {Steps<Set<string>>}
 */
function* requiredBy(code) {
  // The scanner lists the constant calls of `__inline`, and of no other function.
  const { inlines } = yield* scanJs(code.replaceAll('require(', '__inline('));
  return new Set(inlines.map(({ argument }) => argument));
}

/**
 * A module of Node's own is found only as a package of that name.
 * @param {string} name
 * @param {string[]} importers
 */
function locate(name, importers) {
  if (name.startsWith('.')) return undefined;
  const specifier = isBuiltin(name) ? `${name.replace('node:', '')}/` : name;
  for (const importer of importers) {
    try {
      return createRequire(path.resolve(importer)).resolve(specifier);
    } catch {
      continue;
    }
  }
  return undefined;
}

/**
 * One plain script that runs the entries in order, with one copy of each module.
 * @param {string[]} entries
 * @param {(message: string) => void} warn
 * @returns {Steps<string>}
 */
function* bundle(entries, warn) {
  const missing = entries.find((file) => !isFile(file));
  if (missing) throw new GroundupError({ code: 'missing-file', message: `cannot find the module ${missing}` });
  const start = entries.map((file) => `require(${JSON.stringify(`./${slashed(path.relative('.', file))}`)});`);
  const jobs = [call('bundleText', LINKING, start.join('\n'))];
  /** @type {Map<string, number>} */
  const indexes = new Map();
  const units = [];
  for (const job of jobs) {
    const { code, modules } = yield* job;
    const importers = modules.flat().map((module) => module.path);
    const names = [];
    for (const name of yield* requiredBy(code)) {
      const file = locate(name, importers);
      if (!file) {
        warn(`cannot find the module "${name}" for ${entries.join(', ')}`);
        continue;
      }
      if (!indexes.has(file)) indexes.set(file, jobs.push(call('bundleFiles', { ...LINKING, sources: [file] })) - 1);
      names.push([name, indexes.get(file)]);
    }
    const table = JSON.stringify(Object.fromEntries(names));
    units.push(`[function (require, module, exports, process, global) {\n${code}\n}, ${table}]`);
  }
  return `(${LOADER})([\n${units.join(',\n')}\n]);\n`;
}

exports.bundle = bundle;
