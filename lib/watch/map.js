'use strict';
const fs = require('node:fs');
const path = require('node:path');
const { buildPlan, fixedPart } = require('../api/map.js');
const { isIn } = require('../core/paths.js');

/** @typedef {import('../api/map.js').Entry} Entry */

/**
 * Each entry is built by itself, so one that is broken holds back no other.
 * @param {import('../api/map.js').Plan} plan
 * @returns {import('./watcher.js').Project}
 */
function mapProject(plan) {
  /** @type {Map<Entry, { inputs: string[], outputs: string[], hasFailed: boolean, skipsAbsent: boolean }>} */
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
    const before = states.get(entry) ?? { inputs: [], outputs: [], skipsAbsent: false };
    states.set(entry, { ...before, hasFailed: true });
    // A static file that is deleted takes its copy with it.
    const skipsAbsent = entry.skipsAbsent || before.skipsAbsent;
    const { files, warnings, inputs } = await buildPlan({ ...plan, entries: [{ ...entry, skipsAbsent }] });
    const outputs = files.map((file) => path.join(plan.target, file.path));
    states.set(entry, { inputs: inputs[entry.name], outputs, hasFailed: false, skipsAbsent: true });
    const removed = before.outputs.filter((file) => !isOutput(file));
    for (const file of removed) fs.rmSync(file, { force: true });
    return {
      files,
      warnings,
      removed: removed.map((file) => path.relative(plan.target, file).replaceAll(path.sep, '/')),
    };
  }

  /**
   * No build has told what the entry reads: it has not had one, or it has failed, perhaps in a new import.
   * @param {Entry} entry
   */
  function survey(entry) {
    const state = states.get(entry) ?? { inputs: [], outputs: [], hasFailed: false, skipsAbsent: true };
    states.set(entry, state);
    try {
      if (entry.kind !== 'files') {
        state.inputs = require('../duct-tape/inputs.js')
          .inputsOf(entry)
          .map((file) => path.resolve(file));
      } else if (!state.hasFailed) {
        const copies = require('../duct-tape/files.js').planCopies(
          entry.sources,
          path.join(plan.target, entry.name || '/'),
        );
        state.outputs = copies.map(([, to]) => path.resolve(to));
      }
    } catch {
      // Its next build meets the same fault, and reports it.
      state.hasFailed = true;
    }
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
    async folders() {
      for (const entry of plan.entries) if (states.get(entry)?.hasFailed ?? true) survey(entry);
      const inputs = [...states.values()].flatMap((state) => state.inputs);
      return [...plan.entries.flatMap(roots), ...inputs].map((file) => path.dirname(file));
    },
  };
}

exports.mapProject = mapProject;
