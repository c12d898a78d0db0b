'use strict';
// grunt-applymin: `beginmin` configures other tasks, and `endmin` links what they made.
const fs = require('node:fs');
const path = require('node:path');
const { Edits } = require('../../native/edits.js');
const { isFile, readText, writeAtomically } = require('../../tools/common/files.js');
const { textOf } = require('../../native/scan.js');
const { errorAt } = require('../../native/text.js');
const { driveSync } = require('../../native/twins.js');
const { readBlocks } = require('./blocks.js');

/**
 * @typedef {import('../../../types/grunt/applymin').Bundles} Bundles
 * @typedef {import('./blocks.js').Tag} Tag
 * @typedef {{ grunt: IGrunt, folder: string, bundles: Bundles }} Context
 * @typedef {(code: string, message: string, offset: number) => void} Warn It returns only under `--force`.
 */

const QUOTED_PATH = /['"]([^'"]*\.(?:css|js))['"]/i;

/**
 * @param {string} file
 * @param {Context} context
 */
function openTemplate(file, { grunt, folder }) {
  const { text, encode } = readText(file, 'html');
  /** @type {Warn} */
  const warn = (code, message, offset) => grunt.fail.warn(errorAt({ code, message }, { text, offset, file }));
  try {
    return { text, encode, warn, blocks: driveSync(readBlocks(text, file, folder)) };
  } catch (/** @type {any} */ error) {
    grunt.fail.warn(error);
    return { text, encode, warn, blocks: [] };
  }
}

/**
 * @param {Tag} tag
 * @param {RegExp | undefined} pattern
 * @param {Warn} warn
 * @returns {string[]} Empty if the pattern finds none.
 */
function sourceOf({ text, url, offset }, pattern, warn) {
  // A copy, since a global expression remembers where it stopped.
  const source = (pattern ? new RegExp(pattern).exec(text) : QUOTED_PATH.exec(`"${url}"`))?.[1];
  if (source === undefined) {
    warn('invalid-option', `"options.staticPattern" (${pattern ?? QUOTED_PATH}) finds no path in ${text}`, offset);
    return [];
  }
  if (!fs.existsSync(source)) warn('missing-file', `This file does not exist: "${source}"`, offset);
  return [source];
}

/**
 * @param {string[]} templates
 * @param {RegExp | undefined} pattern
 * @param {Context} context
 */
function begin(templates, pattern, context) {
  const { grunt, folder, bundles } = context;
  /** @type {Record<'concat' | 'uglify' | 'cssmin', Record<string, string | string[]>>} */
  const tasks = { concat: {}, uglify: {}, cssmin: {} };
  bundles.clear();
  for (const file of templates) {
    const { blocks, warn } = openTemplate(file, context);
    for (const { start, url, bundle, tags } of blocks) {
      if (!bundle) {
        warn('invalid-block', `${url} should start with ${folder}/ and end with .css or .js`, start);
      } else if (bundles.has(bundle.path)) {
        warn('output-conflict', `${bundle.path} is already defined in ${bundles.get(bundle.path)}`, start);
      } else {
        const joiner = bundle.kind === 'js' ? tasks.concat : tasks.cssmin;
        bundles.set(bundle.path, file);
        if (tags.length > 0) joiner[bundle.path] = tags.flatMap((tag) => sourceOf(tag, pattern, warn));
        if (bundle.kind === 'js') tasks.uglify[bundle.path] = bundle.path;
      }
    }
  }
  for (const [name, files] of Object.entries(tasks)) grunt.config.set(`${name}.applymin`, { files });
  grunt.config.set('rev.applymin', { src: [...bundles.keys()] });
}

/**
 * The newest `<anything>.<name>` beside a bundle.
 * @param {string} bundle
 * @param {Bundles} bundles
 */
function revvedPath(bundle, bundles) {
  const { dir, base } = path.posix.parse(bundle);
  const endsAs = (/** @type {string} */ name, /** @type {string} */ tail) => name.endsWith(`.${tail}`);
  // `1a.lib.app.js` belongs to the bundle `lib.app.js`, not to `app.js`.
  const siblings = [...bundles.keys()].map((other) => path.posix.parse(other)).filter((other) => other.dir === dir);
  const longer = siblings.map((other) => other.base).filter((name) => endsAs(name, base));
  const candidates = (fs.existsSync(dir) ? fs.readdirSync(dir).sort() : [])
    .filter((name) => endsAs(name, base) && !longer.some((other) => name === other || endsAs(name, other)))
    .map((name) => `${dir}/${name}`)
    .filter(isFile);
  return candidates.sort((a, b) => fs.statSync(b).mtimeMs - fs.statSync(a).mtimeMs).at(0);
}

/**
 * The bundle applies wherever one of its sheets did.
 * @param {Tag[]} tags
 */
function mediaAttribute(tags) {
  const queries = new Set(tags.map(({ media }) => media));
  return queries.size === 0 || queries.has('') ? '' : ` media="${[...queries].join(', ')}"`;
}

/** @param {Context} context */
function end(context) {
  const { grunt, folder, bundles } = context;
  if (!fs.existsSync(folder)) return grunt.fail.warn(`The output folder: ${folder} does not exist.`);
  for (const file of new Set(bundles.values())) {
    const { text, encode, blocks, warn } = openTemplate(file, context);
    const edits = new Edits();
    for (const block of blocks) {
      const { bundle, tags } = block;
      if (!bundle || bundles.get(bundle.path) !== file) continue;
      const revved = revvedPath(bundle.path, bundles);
      if (!revved) {
        warn('missing-file', `${bundle.path} has no revision file. Run "rev" before "applymin:endmin".`, block.start);
        continue;
      }
      const url = bundle.before + revved + bundle.after;
      const tag =
        bundle.kind === 'js'
          ? `<script src="${url}"></script>`
          : `<link href="${url}" rel="stylesheet"${mediaAttribute(tags)}>`;
      edits.replace(block, tag);
      grunt.log.writeln(`Change:\n${textOf(text, block)}\nTo:\n${tag}\n`);
    }
    if (edits.isEmpty) continue;
    if (!grunt.option('no-write')) writeAtomically(file, encode(edits.apply(text)));
    grunt.log.ok(`The file named: ${file} has been changed.`);
  }
}

/**
 * @param {IGrunt} grunt
 * @param {grunt.task.IMultiTask<unknown>} task
 * @param {Bundles} bundles
 */
function run(grunt, task, bundles) {
  const { beginmin, endmin } = /** @type {import('../../../types/grunt/applymin').Config} */ (
    grunt.config.get('applymin')
  );
  if (!beginmin || typeof endmin !== 'string') {
    throw new Error('applymin needs the targets "beginmin" (globs of templates) and "endmin" (a folder).');
  }
  const context = { grunt, bundles, folder: endmin.endsWith('/') ? endmin.slice(0, -1) : endmin };
  const { staticPattern } = /** @type {import('../../../types/grunt/applymin').Options} */ (task.options({}));
  if (task.target === 'beginmin') begin(grunt.file.expand([beginmin].flat()).filter(isFile), staticPattern, context);
  if (task.target === 'endmin') end(context);
}

exports.run = run;
