'use strict';
const { drive } = require('../../../native/twins.js');
const { buildEntry, entriesOf } = require('./entries.js');
const { printError, setterFor } = require('./handlers.js');

/** @typedef {import('../../../../index').DuctTape['builder']} Builder */

/** @type {import('./watching.js').Watching | undefined} */
let watching;

/**
 * It is no async function, because a map that cannot be read throws at once.
 * @type {Builder['build']}
 */
function build(map, onError = printError) {
  const results = entriesOf(map, onError).map(
    (entry) => entry && drive(buildEntry(entry)).catch((error) => void onError(error)),
  );
  return Promise.all(results);
}

/** @type {Builder['watch']} */
function watch(map, onError = printError) {
  const { Watching } = require('./watching.js');
  stopWatching();
  watching = new Watching(() => entriesOf(map, onError), onError);
  return watching.records;
}

function stopWatching() {
  watching?.close();
  watching = undefined;
}

/** @type {Builder} */
const builder = {
  build,
  watch,
  once: build,
  live: watch,
  buildAndWatch: (map, onError) => build(map, onError).then(() => watch(map, onError)),
  stopWatching,
  onError(handler) {
    for (const kind of /** @type {const} */ (['css', 'html', 'js'])) setterFor(kind)(handler);
  },
};

exports.builder = builder;
