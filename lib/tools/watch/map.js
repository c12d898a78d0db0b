'use strict';
const fs = require('node:fs');
const path = require('node:path');
const { buildPlan, fixedPart } = require('../maps/plan.js');
const { isFile } = require('../common/files.js');
const { isIn } = require('../common/paths.js');
const { copiesOf, withoutOverridden } = require('../maps/copies.js');
const { scriptsOf } = require('../maps/js-imports.js');
const { removeOutputs } = require('./outputs.js');

/** @typedef {import('../maps/plan.js').Entry} Entry */

/**
 * Each entry is built by itself, so one that is broken holds back no other.
 * @param {import('../maps/plan.js').Plan} plan
 * @returns {import('./watcher.js').Project}
 */
function mapProject(plan) {
  /** @type {Map<Entry, { inputs: string[], outputs: string[], hasFailed: boolean, skipsAbsent: boolean, isBuilt?: boolean }>} */
  const states = new Map();
  const roots = (/** @type {Entry} */ entry) => entry.sources.map(fixedPart);
  const placesOf = (/** @type {Entry} */ entry) => copiesOf(entry, plan.target).map(([, to]) => to);
  const isOutput = (/** @type {string} */ file) => [...states.values()].some(({ outputs }) => outputs.includes(file));
  const holdsSources = plan.entries.flatMap(roots).some((root) => isIn(root, plan.target));
  /**
   * What is done while one entry is broken is told with the build that mends it.
   * @type {{ made: Map<Entry, import('../../../index').BuildResult>, removed: string[] }}
   */
  const untold = { made: new Map(), removed: [] };

  /**
   * @param {Entry} entry
   * @param {string[]} changed
   */
  function isDue(entry, changed) {
    const state = states.get(entry);
    const touches = (/** @type {string} */ file) => changed.some((one) => isIn(one, file) || isIn(file, one));
    if (!state || state.hasFailed) return true;
    // The target may have been emptied by hand.
    const isLost = state.isBuilt && state.outputs.length > 0 && !fs.existsSync(state.outputs[0]);
    return isLost || roots(entry).some(touches) || state.inputs.some(touches);
  }

  /**
   * @param {Entry} entry
   * @param {string[]} outputs Those that it has now.
   */
  function removeStale(entry, outputs) {
    const kept = new Set([...states].flatMap(([one, state]) => (one === entry ? outputs : state.outputs)));
    const stale = states.get(entry)?.outputs.filter((file) => !kept.has(file)) ?? [];
    untold.removed.push(...removeOutputs(stale, plan.target, kept));
  }

  /** @param {Entry} entry */
  async function buildEntry(entry) {
    const before = states.get(entry) ?? { inputs: [], outputs: [], skipsAbsent: false };
    states.set(entry, { ...before, hasFailed: true });
    // A static file that is deleted takes its copy with it.
    const skipsAbsent = entry.skipsAbsent || before.skipsAbsent;
    // Before the build too, since a folder may have taken the name of a file.
    if (entry.kind === 'files' && before.outputs.length > 0) removeStale(entry, placesOf(entry));
    const entries = entry.skipsAbsent ? withoutOverridden(entry, plan) : [{ ...entry, skipsAbsent }];
    const { inputs: read, ...result } = await buildPlan({ ...plan, entries });
    const outputs = result.files.map((file) => path.join(plan.target, file.path));
    const sought = entry.kind === 'js' ? scriptsOf(entry.sources, entry.external).sought : [];
    const inputs = [...Object.values(read).flat(), ...sought.map((file) => path.resolve(file))];
    removeStale(entry, outputs);
    states.set(entry, { inputs, outputs, hasFailed: false, skipsAbsent: true, isBuilt: true });
    untold.made.set(entry, result);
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
        state.inputs = require('../maps/inputs.js')
          .inputsOf(entry)
          .map((file) => path.resolve(file));
      } else if (!state.hasFailed) {
        state.outputs = placesOf(entry);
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
      for (const outcome of settled) if (outcome.status === 'rejected') throw outcome.reason;
      const results = plan.entries.flatMap((entry) => untold.made.get(entry) ?? []);
      untold.made.clear();
      return {
        files: results.flatMap(({ files }) => files),
        removed: untold.removed.splice(0).filter((name) => !isFile(path.join(plan.target, name))),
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
