'use strict';
// What `css` and `html` have in common.
const { isRecord } = require('../../../tools/common/validate.js');
const { Errors } = require('../../../browser/error-kinds.js');
const { drive } = require('../../../native/twins.js');
const { report, reportMissing, setterFor } = require('./handlers.js');
const { Assembly, survey } = require('../../../tools/maps/imports.js');

/**
 * @typedef {import('../../../tools/maps/imports.js').Language} Language
 * @typedef {import('../../../../index').DuctTapeSources} Sources
 */

/**
 * @param {Sources | { source: Sources }} input
 * @returns {string[]}
 */
const sourcesOf = (input) => [isRecord(input) ? input.source : input].flat();

/**
 * Hands an assembly's problems to the handlers, and returns its files.
 * @param {Language['name']} kind
 * @param {Assembly} assembly
 */
function settle(kind, { files, problems }) {
  for (const { file, error } of problems) {
    if (error.code === 'missing-file') reportMissing(file);
    else report(kind, new Errors.BadInput(file, error.message));
  }
  return [...files];
}

/**
 * @param {Language} language
 * @param {Sources} sources
 * @returns {import('../../../native/twins.js').Steps<import('../../../../index').DuctTapeText>}
 */
function* load(language, sources) {
  const assembly = yield* new Assembly(language).add(sources);
  return { files: settle(language.name, assembly), content: assembly.text };
}

/** @param {Language} language */
const methodsFor = (language) => ({
  mapFile: (/** @type {Sources} */ sources) => settle(language.name, survey(language, sources)),
  loadFile: (/** @type {Sources} */ sources) => drive(load(language, sources)),
  onError: setterFor(language.name),
});

module.exports = { load, methodsFor, settle, sourcesOf };
