'use strict';
const fs = require('node:fs');
const path = require('node:path');
const { buildPlan } = require('../api/map.js');
const { isIn } = require('./changes.js');

/** @typedef {import('../api/map.js').Entry} Entry */

/**
 * The file or folder that holds all that a source can match.
 * @param {string} source
 */
function fixedPart(source) {
  const wildcard = source.search(/[*?[{]/);
  return wildcard < 0 || fs.existsSync(source) ? path.resolve(source) : path.dirname(`${source.slice(0, wildcard)}x`);
}

/**
 * Each entry is built by itself, so one that is broken holds back no other.
 * @param {import('../api/map.js').Plan} plan
 * @returns {import('./watcher.js').Project}
 */
function mapProject(plan) {
  /** @type {Map<Entry, { inputs: string[], outputs: string[], hasFailed: boolean }>} */
  const states = new Map();
  const roots = (/** @type {Entry} */ entry) => entry.sources.map(fixedPart);
  const isOutput = (/** @type {string} */ file) => [...states.values()].some(({ outputs }) => outputs.includes(file));
  const holdsSources = plan.entries.flatMap(roots).some((root) => isIn(root, plan.target));

  /**
   * @param {Entry} entry
   * @param {string[]} changed
   */
  function isDue(entry, changed) {
    const state = states.get(entry);
    const touches = (/** @type {string} */ file) => changed.some((one) => isIn(one, file) || isIn(file, one));
    return !state || state.hasFailed || roots(entry).some(touches) || state.inputs.some(touches);
  }

  /** @param {Entry} entry */
  async function buildEntry(entry) {
    const before = states.get(entry) ?? { inputs: [], outputs: [] };
    states.set(entry, { ...before, hasFailed: true });
    // A static file that is deleted takes its copy with it.
    const sources =
      entry.kind === 'files' && before.outputs.length > 0
        ? entry.sources.filter((one) => fs.existsSync(fixedPart(one)))
        : entry.sources;
    const { files, warnings, inputs } = await buildPlan({ ...plan, entries: [{ ...entry, sources }] });
    const outputs = files.map((file) => path.join(plan.target, file.path));
    states.set(entry, { inputs: inputs[entry.name], outputs, hasFailed: false });
    const removed = before.outputs.filter((file) => !isOutput(file));
    for (const file of removed) fs.rmSync(file, { force: true });
    return {
      files,
      warnings,
      removed: removed.map((file) => path.relative(plan.target, file).replaceAll(path.sep, '/')),
    };
  }

  return {
    target: plan.target,
    triggers: plan.triggers,
    trees: [
      ...plan.entries
        .filter(({ kind }) => kind === 'files')
        .flatMap(roots)
        .filter((root) => !fs.statSync(root, { throwIfNoEntry: false })?.isFile()),
      ...(plan.source === process.cwd() ? [] : [plan.source]),
    ],
    isIgnored: (file) => (holdsSources ? isOutput(file) : isIn(file, plan.target)),
    async rebuild(changed) {
      const settled = await Promise.allSettled(plan.entries.filter((entry) => isDue(entry, changed)).map(buildEntry));
      const results = settled.map((outcome) => {
        if (outcome.status === 'rejected') throw outcome.reason;
        return outcome.value;
      });
      return {
        files: results.flatMap(({ files }) => files),
        removed: results.flatMap(({ removed }) => removed),
        warnings: results.flatMap(({ warnings }) => warnings),
        manifest: {},
      };
    },
    folders: async () =>
      [...plan.entries.flatMap(roots), ...[...states.values()].flatMap(({ inputs }) => inputs)].map((file) =>
        path.dirname(file),
      ),
  };
}

exports.mapProject = mapProject;
