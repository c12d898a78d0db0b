'use strict';
// grunt-processhtml.
const { resolveData } = require('../../tools/common/data.js');
const { readBytes, writeAtomically } = require('../../tools/common/files.js');
const { decode } = require('../../native/text.js');
const { drive, driveSync } = require('../../native/twins.js');
const { isBinary } = require('../../compat/shared/binary.js');
const { Processor, render } = require('../../tools/tasks/process-html/processor.js');

/** @typedef {grunt.task.IMultiTask<unknown>} Task */

/**
 * @param {IGrunt} grunt
 * @param {Task} task
 */
async function processorFor(grunt, task) {
  const options = /** @type {Record<string, any>} */ (task.options({ environment: task.target }));
  // Grunt copies the objects in its config key by key, which leaves nothing of a promise.
  const raw = /** @type {any} */ (grunt.config.getRaw(task.name));
  const written = raw?.[task.target]?.options?.data ?? raw?.options?.data;
  const data = await drive(resolveData(typeof written?.then === 'function' ? written : options.data));
  const list = grunt.option('no-write') ? null : options.list;
  return new Processor({ ...options, data, list }, { isDropIn: true, hasReplace: false });
}

/**
 * The result is stored in the encoding of the first source.
 * @param {Processor} processor
 * @param {string[]} sources
 * @param {string} separator
 */
function contentOf(processor, sources, separator) {
  const contents = sources.map(readBytes);
  if (contents.length === 1 && isBinary(contents[0])) return contents[0];
  const pages = contents.map((bytes) => decode(bytes, 'html'));
  const texts = pages.map(({ text }, index) => driveSync(render(processor, text, sources[index])));
  return pages[0].encode(texts.join(separator));
}

/**
 * @param {IGrunt} grunt
 * @param {Task} task
 */
async function runTarget(grunt, task) {
  const processor = await processorFor(grunt, task);
  for (const { src = [], dest } of task.files) {
    const sources = src.filter((source) => {
      if (!grunt.file.exists(source)) grunt.log.warn(`Source file "${source}" not found.`);
      return grunt.file.isFile(source);
    });
    if (sources.length === 0) continue;
    try {
      if (!dest) throw new Error('the mapping has no "dest"');
      const content = contentOf(processor, sources, grunt.util.normalizelf(grunt.util.linefeed));
      if (!grunt.option('no-write')) writeAtomically(dest, content);
      grunt.log.verbose.writeln(`File ${dest} created.`);
    } catch (/** @type {any} */ error) {
      grunt.fail.warn(`Cannot process ${sources.join(', ')}: ${error.message}`);
      // Grunt exits only once its output has drained.
      if (!grunt.option('force')) return;
    }
  }
}

exports.runTarget = runTarget;
