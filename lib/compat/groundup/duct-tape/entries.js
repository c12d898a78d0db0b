'use strict';
// The builder's entries: read from a map, and built one by one.
const fs = require('node:fs');
const path = require('node:path');
const { readMap } = require('../../../tools/maps/plan.js');
const { isRecord } = require('../../../tools/common/validate.js');
const { isFile, readText, writeAtomically } = require('../../../tools/common/files.js');
const { Errors } = require('../../../browser/error-kinds.js');
const { compileSheet } = require('./css.js');
const { copyNow } = require('./files.js');
const { compilePage } = require('./html.js');
const { compileScript } = require('./js.js');
const { tolerantMap } = require('./read-map.js');

/**
 * @typedef {import('./handlers.js').Handler} Handler
 * @typedef {object} Entry
 * @property {import('../../../../index').DuctTapeWatcher['type']} kind
 * @property {string[]} sources Absolute, like `output`.
 * @property {string} output
 * @property {string[]} external
 * @property {Partial<import('../../../../index').MapEntry>} options As the map has them.
 * @property {Partial<import('../../../../index').MapEntry>} linking
 */

/**
 * In the map's order. One that is not valid is reported, and leaves a gap.
 * @param {import('../../../../index').MapInput} input
 * @param {Handler} onError
 * @returns {(Entry | undefined)[]}
 */
function entriesOf(input, onError) {
  if (typeof input === 'string' && !isFile(input)) throw new Errors.NotFound('map.json', input);
  const written = typeof input === 'string' ? JSON.parse(readText(input).text) : input;
  const map = tolerantMap(written);
  if (!map) onError(new Errors.BadInput('entries', 'the map has no entries'));
  return Object.entries(map?.entries ?? {}).map(([name, value]) => {
    try {
      const { target, triggers, entries } = readMap({ ...map, entries: { [name]: value } });
      const { kind = 'map', sources = triggers, external = [], globalName } = entries.at(0) ?? Object.create(null);
      const asWritten = (written.ductTape ?? written).entries[name];
      const options = isRecord(asWritten) ? asWritten : {};
      const linking = { ...(isRecord(value) ? /** @type {object} */ (value) : {}), name: globalName };
      return { kind, sources, output: path.join(target, name || '/'), external, options, linking };
    } catch (error) {
      return void onError(error);
    }
  });
}

/**
 * @param {Entry} entry
 * @returns {import('../../../native/twins.js').Steps<import('../../../../index').DuctTapeResult>}
 */
function* buildEntry({ kind, sources, output, linking }) {
  if (kind === 'map') return undefined;
  if (kind === 'files') return copyNow(sources, output);
  const compile = { js: compileScript, css: compileSheet, html: compilePage }[kind];
  const result = yield* compile({ ...linking, source: sources });
  const read = result.files.flatMap((file) => (typeof file === 'string' ? file : Object.keys(file)));
  const real = (/** @type {string} */ file) => isFile(file) && fs.realpathSync(file);
  if (isFile(output) && [...sources, ...read].map(real).includes(real(output)))
    throw new Errors.BadInput(output, 'the output would overwrite one of its sources');
  // A page may declare its encoding.
  const isPage = kind === 'html' && read.length > 0;
  writeAtomically(output, isPage ? readText(read[0], 'html').encode(result.content) : result.content);
  return result;
}

module.exports = { buildEntry, entriesOf };
