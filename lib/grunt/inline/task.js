'use strict';
// grunt-inline, with the options of grunt-mo-inline.
const path = require('node:path');
const { readBytes, readText, writeAtomically } = require('../../tools/common/files.js');
const { slashed } = require('../../tools/common/urls.js');
const { driveSync } = require('../../native/twins.js');
const { inlinePage } = require('./page.js');
const { inlineSheet } = require('./sheet.js');

/** @typedef {import('../../../types/grunt/inline').Context} Context */

/**
 * A folder takes the whole path of the source, as in grunt-inline. In an array, which only grunt-mo-inline accepts,
 * it takes the base name.
 * @param {string} source
 * @param {{ dest?: string | string[], orig?: { expand?: boolean } }} mapping
 */
function destinationOf(source, { dest, orig }) {
  const [target, ...more] = [dest].flat();
  if (more.length > 0) throw new Error('"dest" names more than one path');
  if (!target) return source;
  if (!target.endsWith('/') || orig?.expand) return target;
  return path.join(target, Array.isArray(dest) ? path.basename(source) : source);
}

/**
 * @param {string} source
 * @param {Context['options']} options
 * @param {Context['report']} report
 */
function transform(source, options, report) {
  const extension = path.extname(source).slice(1);
  const isPage = extension === 'html' || [options.exts].flat().includes(extension);
  if (!isPage && extension !== 'css') return readBytes(source);
  const placed = slashed(source).replace(isPage ? /[^/]+\// : /[^/]+\//g, (part) => options.relativeTo || part);
  const context = { options, report, folder: path.resolve(path.dirname(placed)) };
  const { text, encode } = readText(source, isPage ? 'html' : 'css');
  return encode(driveSync(isPage ? inlinePage(text, context) : inlineSheet(text, source, context.folder, context)));
}

/**
 * @param {IGrunt} grunt
 * @param {grunt.task.IMultiTask<unknown>} task
 */
function run(grunt, task) {
  const given = /** @type {import('../../../types/grunt/inline').Options} */ (task.options({}));
  const options = { ...given, tag: given.tag ?? '__inline' };
  // Grunt's types lack the calls without a message, which print OK and ERROR.
  const log = /** @type {typeof grunt.log & { ok(): void, error(): void }} */ (grunt.log);
  for (const mapping of task.files) {
    for (const source of mapping.src ?? []) {
      if (grunt.file.isDir(source)) continue;
      log.write(`Processing ${source}...`);
      try {
        const destination = destinationOf(source, mapping);
        const content = transform(source, options, (message) => log.error(message));
        if (!grunt.option('no-write')) writeAtomically(destination, content);
        log.ok();
      } catch (/** @type {any} */ error) {
        log.error();
        grunt.fail.warn(`Cannot inline ${source}: ${error.message}`);
      }
    }
  }
}

exports.run = run;
