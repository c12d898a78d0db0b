'use strict';
// One target of the Grunt task `glob`.
const path = require('node:path');
const { driveSync } = require('../../native/twins.js');
const { carryOut, planFile } = require('../../compat/glob-html/page.js');

/**
 * @param {IGrunt} grunt
 * @param {grunt.task.IMultiTask<unknown>} task
 */
function runTarget(grunt, task) {
  /** @type {Map<string, Buffer>} */
  const written = new Map();
  for (const { src: [source] = [], dest } of task.files) {
    if (source === undefined) {
      grunt.log.warn(`No source found${dest ? ` for ${dest}` : ''}.`);
      continue;
    }
    try {
      const plan = driveSync(planFile(source, { output: dest, ...task.options({}) }));
      for (const [file, bytes] of plan.files) {
        if (written.get(file)?.equals(bytes) === false) {
          grunt.log.warn(`${source} overwrites ${path.relative('.', file)}, which another page needs.`);
        }
        written.set(file, bytes);
      }
      if (!grunt.option('no-write')) carryOut(plan);
    } catch (error) {
      grunt.log.error(`Failed to compile: ${error}`);
      grunt.fail.warn('glob task failed');
    }
  }
}

exports.runTarget = runTarget;
