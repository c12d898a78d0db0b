'use strict';
const path = require('node:path');
const { inspect } = require('node:util');
const { printFailure } = require('../../tools/common/terminal.js');
const { writeAtomically } = require('../../tools/common/files.js');
const { GroundupError } = require('../../native/errors.js');
const { linkBlocksOf, scriptBlocksOf } = require('./blocks.js');
const { concatenate } = require('./concatenate.js');
const { linkModules, producedUrl } = require('./modules.js');
const { makePartials } = require('./partials.js');
const { foldersOf, listOf, loadRecipe } = require('./recipe.js');
const { Stamps } = require('./stamps.js');
const { Store } = require('./store.js');

/**
 * What the stages of one build share.
 * @typedef {object} Site
 * @property {import('../../../types/compat/html-builder').Recipe} recipe
 * @property {ReturnType<typeof foldersOf>} folders
 * @property {(file: string, content: string | Uint8Array) => void} write
 * @property {(message: string) => void} log
 * @property {(message: string) => void} warn
 */

/**
 * @param {Site} site
 * @param {Store} store
 */
function* writeRouter(site, store) {
  const lines = listOf(site.recipe.routes).map(([route, view, controller]) => {
    const parts = [JSON.stringify(route), `cachify(${JSON.stringify(view)})`, ...(controller ? [controller] : [])];
    return `[${parts.join(', ')}]\n`;
  });
  const pattern = yield* store.text('js/router.js');
  const router = pattern.replace('inserthere', () => lines.join(','));
  site.write(path.join(site.folders.www, producedUrl(site, 'router.js')), router);
}

/**
 * The templates that no other uses, each with those that it does use in place of their names.
 * @param {import('../../../types/compat/html-builder').Template[]} templates
 */
function treeOf(templates) {
  /** @type {Map<unknown, object>} */
  const nodes = new Map();
  const used = new Set();
  const expand = (/** @type {unknown} */ name) => (nodes.has(name) && used.add(name) ? nodes.get(name) : name);
  for (const template of templates) {
    const slots = Object.entries(template.mapping ?? {});
    const mapping = slots.map(([slot, names]) => [slot, Array.isArray(names) ? names.map(expand) : expand(names)]);
    nodes.set(template.id ?? template.out, { ...template, mapping: Object.fromEntries(mapping) });
  }
  return Object.fromEntries([...nodes].filter(([name]) => name && !used.has(name)));
}

/**
 * @param {import('../../../types/compat/html-builder').RecipeSource} [source]
 * @param {Set<string>} [outputs] Gains each output before it is written.
 * @returns {import('../../native/twins.js').Steps<import('../../../types/compat/html-builder').Recipe>}
 */
function* buildRecipe(source, outputs = new Set()) {
  const recipe = loadRecipe(source);
  /** @type {Site} */
  const site = {
    recipe,
    folders: foldersOf(recipe),
    write(file, content) {
      outputs.add(path.resolve(file));
      writeAtomically(file, content);
      site.log(` >> ${file}`);
    },
    log: (message) => void (recipe.verbose && console.log(message)),
    warn: (message) => console.warn(`Warning: ${message}`),
  };
  site.log(`Root dir: ${site.folders.root}`);
  const store = new Store(site);
  if (recipe.routes) yield* writeRouter(site, store);

  let scriptBlock = yield* linkModules(site, scriptBlocksOf(site));
  let linkBlock = linkBlocksOf(site);
  if (recipe.concatenate) {
    scriptBlock = yield* concatenate(site, scriptBlock, '.js');
    linkBlock = yield* concatenate(site, linkBlock, '.css');
  }
  try {
    const stamps = new Stamps(site);
    yield* makePartials({ ...site, store, stamps }, { ...recipe.partials, scriptBlock, linkBlock });
    stamps.save();
  } catch (error) {
    throw { error, msg: 'cachify or processPartials..' };
  }
  if (recipe.printMap) site.log(inspect(treeOf(listOf(recipe.partials.template)), { depth: 10 }));
  site.log('Finished rendering');
  return recipe;
}

/** @param {any} failure A string, an error, or `{ error, msg }`. */
const printBuildFailure = (failure) => printFailure(errorOf(failure));

/** @param {any} failure */
function errorOf(failure) {
  if (typeof failure === 'string') return new GroundupError({ code: 'template', message: failure });
  const error = failure?.error ?? failure;
  if (error instanceof GroundupError || error?.syscall) return error;
  return new GroundupError({ code: 'template', message: error?.message ?? String(error) });
}

module.exports = { buildRecipe, errorOf, printBuildFailure };
