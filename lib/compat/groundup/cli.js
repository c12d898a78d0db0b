#!/usr/bin/env node
'use strict';
const path = require('node:path');
const { buildPlan, readMap } = require('../../tools/maps/plan.js');
const { painterFor, printDiagnostics, printFailure } = require('../../tools/common/terminal.js');
const { isFile } = require('../../tools/common/files.js');
const { readJson } = require('../../tools/common/json.js');
const { withoutOverridden } = require('../../tools/maps/copies.js');
const { logEvent } = require('./duct-tape/log.js');
const { tolerantMap, withWideTarget } = require('./duct-tape/read-map.js');
const { GroundupError } = require('../../native/errors.js');
const { Watcher } = require('../../tools/watch/watcher.js');

function defaultMaps() {
  if (isFile('app.map.json')) return ['app.map.json'];
  return isFile('package.json') && readJson('package.json')?.ductTape ? ['package.json'] : [];
}

/** @param {string} file */
function load(file) {
  const map = tolerantMap(readJson(file));
  if (!map) throw new GroundupError({ code: 'invalid-option', message: 'the map has no entries', file });
  return withWideTarget(map);
}

/** @param {unknown} error */
function fail(error) {
  printFailure(error);
  process.exitCode = 1;
}

/**
 * @param {string} file The map.
 * @param {import('../../../index').ApplicationMap} map
 * @param {import('../../../index').Rebuild} rebuild
 */
function logRebuild(file, map, { changed, files, removed, time }) {
  const { target, entries, triggers } = readMap(map);
  const eventOf = (/** @type {string} */ name) => (isFile(name) ? 'change' : 'unlink');
  const trigger = changed.find((name) => name === path.resolve(file) || triggers.includes(name));
  if (trigger) return logEvent(`Map ${eventOf(trigger)}:`, trigger, time);
  const cause = changed.find(isFile) ?? changed[0];
  const compiled = entries.filter(({ kind }) => kind !== 'files').map(({ name }) => path.join(target, name));
  const outputs = files.map((output) => path.join(target, output.path));
  const recompiled = outputs.filter((output) => compiled.includes(output));
  for (const output of recompiled) logEvent(`${eventOf(cause)} ${cause}: Recompiled`, output, time);
  if (recompiled.length < outputs.length && removed.length === 0) logEvent('Updated', cause, time);
  for (const output of removed) logEvent('Removed', path.join(target, output), time);
}

/**
 * @param {string} file
 * @param {boolean} isLazy
 */
function watcherOf(file, isLazy) {
  /** @type {import('../../../index').ApplicationMap} */
  let map;
  return new Watcher({ load: () => (map = load(file)), triggers: [file], isLazy })
    .on('error', printFailure)
    .on('build', (/** @type {import('../../../index').Rebuild} */ rebuild) => {
      printDiagnostics('warning', rebuild.warnings);
      if (rebuild.changed.length > 0) logRebuild(file, map, rebuild);
    });
}

/** @param {Watcher[]} watchers */
async function watchAll(watchers) {
  const closeAll = () => Promise.all(watchers.map((watcher) => watcher.close()));
  try {
    for (const watcher of watchers) await watcher.start();
  } catch (error) {
    await closeAll();
    throw error;
  }
  process.once('SIGINT', closeAll);
  console.log('Watching for changes. Press ctrl-c to stop.');
}

/** @param {string[]} args */
async function main(args) {
  const named = args.filter((arg) => !arg.startsWith('--'));
  const maps = named.length > 0 ? named : defaultMaps();
  const absent = maps.find((file) => !isFile(file));
  if (maps.length === 0 || absent !== undefined) {
    if (absent === undefined) console.log('Usage: ductTape-cli [map ...] [--watch [--build-now]]');
    else console.error(painterFor(process.stderr)('red', `Map file not found: ${absent}. Exiting...`));
    process.exitCode = 1;
  } else if (args.includes('--watch')) {
    await watchAll(maps.map((file) => watcherOf(file, !args.includes('--build-now'))));
  } else {
    for (const file of maps) {
      try {
        const plan = readMap(load(file));
        const entries = plan.entries.flatMap((entry) => withoutOverridden(entry, plan));
        printDiagnostics('warning', (await buildPlan({ ...plan, entries })).warnings);
      } catch (error) {
        fail(error);
      }
    }
  }
}

main(process.argv.slice(2)).catch(fail);
