'use strict';
// The task useminPrepare: turns blocks into the `generated` targets of other tasks.
const path = require('node:path');
const { inspect, isDeepStrictEqual } = require('node:util');
const { readText } = require('../../tools/common/files.js');
const { errorAt } = require('../../native/text.js');
const { driveSync } = require('../../native/twins.js');
const { readBlocks } = require('./blocks.js');
const { flowOf } = require('./flow.js');
const { commonFolder, placeAtPage, placeAtRoot } = require('./placement.js');

/**
 * @typedef {import('../../../types/grunt/usemin').FileMapping} FileMapping
 * @typedef {object} Plan What the pages of one target share.
 * @property {import('./flow.js').ResolvedFlow} flow
 * @property {string} dest
 * @property {string} staging
 * @property {Map<string, { mapping: FileMapping, page: string }>} claims By destination.
 *
 * @typedef {object} Page
 * @property {string} file
 * @property {(name: string) => any} configOf A task's config, to be changed in place.
 * @property {(message: string) => Error} conflict
 */

/**
 * A destination that an earlier run left takes the new sources, so that a watcher can run the task again.
 * @param {{ files?: FileMapping[] }} generated
 * @param {FileMapping} mapping
 * @param {Plan} plan
 * @param {Page} page
 */
function addMapping(generated, mapping, { claims }, page) {
  const claim = claims.get(mapping.dest);
  if (claim && isDeepStrictEqual(claim.mapping, mapping)) return;
  if (claim) {
    const [first, second] = [claim.mapping, mapping].map(({ src }) => JSON.stringify(src));
    const detail = `${mapping.dest} is made of ${second} here, and of ${first} in ${claim.page}`;
    throw page.conflict(`Different sources attempting to write to the same destination: ${detail}.`);
  }
  // Post-processors may change the mapping that goes into the config.
  claims.set(mapping.dest, { mapping: require('lodash/cloneDeep')(mapping), page: page.file });
  if (!Array.isArray(generated.files)) generated.files = [];
  const earlier = generated.files.find(({ dest }) => dest === mapping.dest);
  if (earlier) earlier.src = mapping.src;
  else generated.files.push(mapping);
}

/**
 * @param {import('./placement.js').Placement} placement
 * @param {Plan} plan
 * @param {Page} page
 */
function configureBlock({ block, inDir, inFiles }, plan, page) {
  const steps = plan.flow.steps.get(block.type) ?? [];
  const context = /** @type {import('../../../types/grunt/usemin').StepContext} */ (
    /** @type {object} */ ({ inDir, inFiles, outFiles: [] })
  );
  for (const [index, step] of steps.entries()) {
    const config = page.configOf(step.name);
    const last = index === steps.length - 1;
    config.generated ||= {};
    Object.assign(context, { outDir: last ? plan.dest : path.join(plan.staging, step.name), last, options: config });
    const { files } = step.createConfig(context, block) || {};
    for (const mapping of files ?? []) addMapping(config.generated, mapping, plan, page);
    Object.assign(context, { inDir: context.outDir, inFiles: context.outFiles, outFiles: [] });
  }
  Object.assign(context, { inDir: block.searchPath[0] ?? path.dirname(page.file), inFiles: block.src });
  for (const step of plan.flow.post.get(block.type) ?? []) {
    context.options = page.configOf(step.name);
    Object.assign(context.options, step.createConfig(context, block));
  }
}

/**
 * @param {IGrunt} grunt
 * @param {grunt.task.IMultiTask<unknown>} task
 */
function run(grunt, task) {
  const options = /** @type {import('../../../types/grunt/usemin').PrepareOptions} */ (task.options({}));
  const flow = flowOf(options.flow, task.target);
  /** @type {Plan} */
  const plan = { flow, dest: options.dest || 'dist', staging: options.staging || '.tmp', claims: new Map() };
  const names = [...new Set([...flow.steps.values()].flat().map(({ name }) => name))];
  const siteRoot = options.resolveFromPage && (options.root || commonFolder(task.filesSrc));
  /** @type {Map<string, any>} */
  const configs = new Map();
  /** @param {string} name */
  const configOf = (name) => configs.get(name) ?? configs.set(name, grunt.config.get(name) || {}).get(name);

  for (const file of task.filesSrc) {
    grunt.log.verbose.writeln(`Reading the blocks of ${file}`);
    try {
      const { text } = readText(file, 'html');
      for (const { block, range, lead } of driveSync(readBlocks(text, file))) {
        const place = { text, offset: range.start + lead.length, file };
        const conflict = (/** @type {string} */ message) => errorAt({ code: 'output-conflict', message }, place);
        if (!flow.steps.has(block.type) && !flow.post.has(block.type)) continue;
        const placement = siteRoot ? placeAtPage(block, file, siteRoot) : placeAtRoot(block, file, options.root);
        configureBlock(placement, plan, { file, configOf, conflict });
      }
    } catch (/** @type {any} */ error) {
      grunt.fail.warn(error);
    }
  }

  for (const name of task.filesSrc.length > 0 ? names : []) {
    grunt.config.set(name, configOf(name));
    grunt.log.verbose.writeln(`${name}: ${inspect(configOf(name), { depth: 4 })}`);
  }
  grunt.log.writeln(`Configuration changed for ${names.join(', ')}`);
}

exports.run = run;
