'use strict';
const path = require('node:path');
const { linkingOf } = require('../../../tools/maps/plan.js');
const { isRecord } = require('../../../tools/common/validate.js');
const { minify } = require('../../../native/code.js');
const { isFile } = require('../../../tools/common/files.js');
const { readJson } = require('../../../tools/common/json.js');
const { GroundupError } = require('../../../native/errors.js');
const { Errors } = require('../../../browser/error-kinds.js');
const { allAt } = require('../../../native/code.js');
const { call } = require('../../../native/call.js');
const { drive } = require('../../../native/twins.js');
const { report, reportMissing, setterFor } = require('./handlers.js');
const { scriptsOf } = require('../../../tools/maps/js-imports.js');
const { sourcesOf } = require('./loading.js');

/**
 * @template R
 * @typedef {import('../../../native/twins.js').Steps<R>} Steps
 */
/**
 * @typedef {import('../../../../index').DuctTapeBundles} Bundles
 * @typedef {import('../../../../index').MapEntry} MapEntry
 * @typedef {ReturnType<typeof linkingOf>} Linking
 */

/** The first Chrome with all of ES2015, which has nothing newer. */
const ES2015 = ['chrome 51'];
const STRICT = '"use strict";';

/**
 * @param {string} code
 * @param {boolean} isMinified
 */
function strict(code, isMinified) {
  const start = code.startsWith('#!') ? code.indexOf('\n') + 1 : 0;
  if (code.startsWith(STRICT, start)) return code;
  return code.slice(0, start) + STRICT + (isMinified ? '' : '\n\n') + code.slice(start);
}

/**
 * @param {string[]} sources
 * @param {Linking} linking
 * @returns {Steps<Bundles>}
 */
function* link(sources, linking) {
  const { code, modules } = yield* call('bundleFiles', { ...linking, sources, followsRollup: true });
  return {
    files: modules.map((list) => Object.fromEntries(list.map(({ path: file, ...summary }) => [file, summary]))),
    content: code,
  };
}

/**
 * @param {any} error
 * @param {string} source
 */
function loadFailure(error, source) {
  if (error.code !== 'syntax' || !error.line) return new Errors.Custom('ductTape.js.loadFile', source, error);
  const { file, line, column, message, frame } = error.toJSON();
  // Callers know these columns as rollup counts them, from 0.
  const place = `${path.resolve(file)}:${line}:${column - 1}`;
  return new Errors.BadInput(place, message.includes('is not exported') ? message : frame);
}

/**
 * A source that fails is reported, and counts as empty.
 * @param {string[]} sources
 * @param {Linking} linking
 * @returns {Steps<Bundles>}
 */
function* bundle(sources, linking) {
  let failure;
  try {
    return yield* link(sources, linking);
  } catch (/** @type {any} */ error) {
    failure = error;
  }
  const [sound, files, contents] = /** @type {[string[], Bundles['files'], string[]]} */ ([[], [], []]);
  for (const source of sources) {
    try {
      const alone = yield* link([source], { ...linking, lowers: false, minifies: false });
      sound.push(source);
      files.push(alone.files[0]);
      contents.push(alone.content);
    } catch (error) {
      report('js', loadFailure(error, source));
      files.push({});
    }
  }
  if (sound.length < sources.length) return { files, content: sound[0] ? (yield* bundle(sound, linking)).content : '' };
  const list = JSON.stringify(sources);
  const { BadInput, Custom } = Errors;
  report('js', failure.frame ? new BadInput(list, failure.frame) : new Custom('ductTape.js.transpile', list, failure));
  return { files, content: contents.join('') };
}

/**
 * @param {import('../../../../index').DuctTapeSources | MapEntry} input
 * @returns {Steps<Bundles>}
 */
function* compileScript(input) {
  const sources = sourcesOf(input);
  const options = isRecord(input) ? /** @type {object} */ (input) : {};
  return yield* bundle(sources, linkingOf({ ...options, source: sources }, sources[0] ?? ''));
}

/** @type {import('../../../../index').DuctTape['js']['loadFiles']} */
async function loadFiles(source, format, external, globals) {
  const sources = sourcesOf(source);
  const linking = linkingOf({ source, format, external, globals }, sources[0] ?? '');
  return drive(bundle(sources, { ...linking, lowers: false, minifies: false }));
}

/**
 * @param {string} text
 * @param {boolean} minifies
 * @returns {Steps<string>}
 */
function* transpile(text, minifies) {
  const minify = allAt(minifies ? 'safe' : 'off');
  const { text: code, warnings } = yield* call('minifyJs', { minify, compresses: true, targets: ES2015 }, text);
  if (!warnings.some((warning) => warning.code === 'syntax')) return strict(code, minifies);
  // It is a module, or else this throws.
  return (yield* call('bundleText', { converts: true, lowers: true, minifies }, text)).code;
}

/** @type {import('../../../../index').DuctTape['js']} */
const js = {
  mapFile(sources, external = []) {
    const { files, missing } = scriptsOf(sources, [external].flat());
    missing.forEach(reportMissing);
    return files;
  },
  async loadFile(source, ...options) {
    const { files, content } = await loadFiles(source, ...options);
    return { files: Object.assign({}, ...files), content };
  },
  loadFiles,
  transpile: (text, minifies = false) => drive(transpile(text, Boolean(minifies))),
  trasnpile: (text, minifies) => js.transpile(text, minifies),
  async minify(text) {
    const { code, warnings } = await drive(minify('js', text));
    if (warnings.length > 0) throw new GroundupError(warnings[0]);
    return code;
  },
  compile: (input) => drive(compileScript(input)),
  getExternalsFromPackageJson() {
    const { dependencies, devDependencies } = isFile('package.json') ? readJson('package.json') : Object.create(null);
    return Object.keys({ ...dependencies, ...devDependencies });
  },
  onError: setterFor('js'),
};

module.exports = { compileScript, js };
