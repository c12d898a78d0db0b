'use strict';
const { build, foldersOf } = require('../api/build.js');
const { placeOf } = require('../errors.js');

/**
 * A target's `src` and `dest` are the two folders. All else is in its options.
 * @param {IGrunt} grunt
 * @param {grunt.task.IMultiTask<any>} task
 */
async function runTarget(grunt, task) {
  const mappings = task.files.length ? task.files : [undefined];
  for (const mapping of mappings) {
    const sources = /** @type {any} */ (mapping)?.orig.src ?? [];
    if (sources.length > 1) throw new Error('src must be one folder');
    const options = {
      ...task.options({}),
      ...(sources[0] && { source: sources[0] }),
      ...(mapping?.dest && { target: mapping.dest }),
    };
    const { target } = foldersOf(options);
    if (grunt.option('write') === false) {
      grunt.log.writeln(`Not building ${target}, because of --no-write.`);
      continue;
    }
    const { files, warnings } = await build(options);
    for (const warning of warnings) grunt.log.writeln(`Warning: ${placeOf(warning)}: ${warning.message}`);
    for (const file of files) grunt.log.verbose.writeln(`Wrote ${file.path}`);
    grunt.log.ok(`Built ${files.length} ${grunt.util.pluralize(files.length, 'file/files')} into ${target}.`);
  }
}

exports.runTarget = runTarget;
