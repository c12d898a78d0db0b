'use strict';
// One target of the Grunt task.
const path = require('node:path');
const { isFile } = require('../../tools/common/files.js');
const { GroundupError } = require('../../native/errors.js');
const { driveSync } = require('../../native/twins.js');
const { announce, carryOut, destinationOf, planFile, resultOf } = require('../../tools/collect-css/collect.js');

/** @typedef {import('../../../types/collect-css').CollectCssInFileOptions} Options */

/**
 * @param {IGrunt} grunt
 * @param {grunt.task.IMultiTask<unknown>} task
 */
function pagesOf(grunt, task) {
  /** @type {Map<string, { source: string, options: Options }>} */
  const pages = new Map();
  for (const { src = [], dest } of task.files) {
    for (const source of src) {
      if (!isFile(source)) {
        grunt.log.error(`Source file '${source}' is not found.`);
        continue;
      }
      /** @type {Options} */
      const options = { ...task.options({}), ...(dest && { destFile: dest }) };
      const file = destinationOf(source, options);
      const rival = pages.get(file)?.source;
      if (rival && path.resolve(rival) !== path.resolve(source)) {
        const message = `'${rival}' and '${source}' would both be written to '${file}'.`;
        throw new GroundupError({ code: 'output-conflict', message, file });
      }
      pages.set(file, { source, options });
    }
  }
  return pages;
}

/**
 * Every page is read before any is written, since one page's output or removed source may be another's input.
 * @param {IGrunt} grunt
 * @param {grunt.task.IMultiTask<unknown>} task
 * @param {import('../../compat/shared/claims.js').Claims} claims Those of the earlier targets.
 */
function runTarget(grunt, task, claims) {
  claims.release((file) => !isFile(file));
  const planned = [...pagesOf(grunt, task)].map(([file, { source, options }]) => {
    grunt.log.writeln(`Processing '${source}'...`);
    const warn = (/** @type {string} */ message) => grunt.log.warn(`Warning when processing '${source}': ${message}`);
    const claim = claims.for(file, (wanted, given) =>
      warn(`another page has '${wanted}', so this one gets '${given}'`),
    );
    const work = driveSync(planFile(source, options, claim));
    for (const { message } of work.warnings) warn(message);
    return { file, options, work };
  });
  const isDryRun = Boolean(grunt.option('no-write'));
  if (!isDryRun) carryOut(planned.map(({ work }) => work));
  for (const { file, options, work } of planned) {
    announce({ ...resultOf(work), file }, options);
    const outcome = options.destFile ? 'created' : work.isChanged ? 'updated' : 'is unchanged';
    grunt.log.writeln(`File '${file}' ${isDryRun ? 'is not written (--no-write)' : outcome}.`);
  }
}

exports.runTarget = runTarget;
