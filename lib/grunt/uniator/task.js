'use strict';
// One target of the Grunt task.
const path = require('node:path');
const { planPage } = require('../../compat/shared/css-plan.js');
const { isFile, readBytes, writeAtomically } = require('../../tools/common/files.js');
const { callSync } = require('../../native/call.js');
const { GroundupError } = require('../../native/errors.js');
const { driveSync } = require('../../native/twins.js');
const { announce, resultOf } = require('../../tools/tasks/collect-css/collect.js');
const { destinationOf, withFolders } = require('../../tools/tasks/collect-css/settings.js');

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
 * Sources go last, so that a failure loses no rules, and none goes that any of the pages needs.
 * @param {{ file: string, options: Options, plan: import('../../compat/shared/css-plan.js').Plan }[]} planned
 */
function carryOut(planned) {
  for (const { file, plan } of planned) {
    for (const [sheet, text] of plan.sheets) writeAtomically(sheet, text);
    writeAtomically(file, plan.bytes);
  }
  callSync('removeSheets', {
    merged: planned.flatMap(({ options, plan }) => (options.removeSourceFile ? plan.sources.merged : [])),
    needed: planned.flatMap(({ plan }) => plan.sources.needed),
  });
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
    const original = readBytes(source);
    const plan = driveSync(planPage(original, withFolders(source, options), claim));
    for (const { message } of plan.warnings) warn(message);
    return { file, options, plan, isChanged: !plan.bytes.equals(original) };
  });
  const isDryRun = Boolean(grunt.option('no-write'));
  if (!isDryRun) carryOut(planned);
  for (const { file, options, plan, isChanged } of planned) {
    announce({ ...resultOf(plan.html, plan.warnings), file }, options);
    const outcome = options.destFile ? 'created' : isChanged ? 'updated' : 'is unchanged';
    grunt.log.writeln(`File '${file}' ${isDryRun ? 'is not written (--no-write)' : outcome}.`);
  }
}

exports.runTarget = runTarget;
