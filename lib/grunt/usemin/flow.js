'use strict';
// The steps that a block goes through, and the built-in ones.
const fs = require('node:fs');
const path = require('node:path');

/**
 * @typedef {import('../../../types/grunt/usemin').Step} Step
 * @typedef {import('../../../types/grunt/usemin').Flow} Flow
 * @typedef {{ steps: Map<string, Step[]>, post: Map<string, Step[]> }} ResolvedFlow
 */

const DEFAULT_STEPS = { js: ['concat', 'uglify'], css: ['concat', 'cssmin'] };

/**
 * Of several folders, the first that has the file; none if none has.
 * @param {string | string[]} inDir
 * @param {string} file
 */
function locate(inDir, file) {
  if (!Array.isArray(inDir)) return [path.join(inDir, file)];
  const candidates = inDir.map((folder) => path.join(folder, file));
  return candidates.filter((candidate) => fs.existsSync(candidate)).slice(0, 1);
}

/** @type {Step['createConfig']} */
function intoOne(context, { dest }) {
  const src = context.inFiles.flatMap((file) => locate(context.inDir, file));
  context.outFiles = [dest];
  return { files: [{ dest: path.join(context.outDir, dest), src }] };
}

/** @type {Step['createConfig']} */
function oneByOne(context) {
  const { inDir, inFiles, outDir } = context;
  context.outFiles = [...inFiles];
  return { files: inFiles.map((file) => ({ src: locate(inDir, file), dest: path.join(outDir, file) })) };
}

/** @type {Record<string, Step['createConfig']>} */
const BUILT_IN = {
  concat: intoOne,
  cssmin: intoOne,
  uglify: (context, block) => (context.last ? intoOne : oneByOne)(context, block),
  // Old flows still name it, but it has nothing to configure: a block with `data-main` is refused.
  requirejs: () => ({}),
};

/**
 * @param {string | Step} step
 * @returns {Step}
 */
function resolveStep(step) {
  const given = typeof step === 'string' ? step : step?.name;
  const name = String(given).includes('uglify') ? 'uglify' : given;
  if (typeof step === 'string') {
    if (Object.hasOwn(BUILT_IN, name)) return { name, createConfig: BUILT_IN[name] };
    throw new Error(`The flow names the step "${step}", which is none of ${Object.keys(BUILT_IN).join(', ')}.`);
  }
  if (!name || typeof step.createConfig !== 'function') {
    throw new Error('A step of the flow needs a "name" and a "createConfig" function.');
  }
  return { ...step, name };
}

/**
 * @param {import('../../../types/grunt/usemin').PrepareOptions['flow']} option
 * @param {string} target
 * @returns {ResolvedFlow}
 */
function flowOf(option, target) {
  /** @type {Flow} */
  const { steps, post } = /** @type {Record<string, Flow>} */ (option)?.[target] || option || {};
  const resolve = (/** @type {NonNullable<Flow['steps']>} */ lists) =>
    new Map(Object.entries(lists).map(([type, list]) => [type, list.map(resolveStep)]));
  return { steps: resolve(steps ?? DEFAULT_STEPS), post: resolve(post ?? {}) };
}

exports.flowOf = flowOf;
