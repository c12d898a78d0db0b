'use strict';
const path = require('node:path');
const { build } = require('../api/build.js');
const { foldersOf } = require('../tools/builds/folder.js');
const { placeOf } = require('../native/errors.js');

/**
 * A target's `src` and `dest` are the two folders. All else is in its options.
 * @param {IGrunt} grunt
 * @param {grunt.task.IMultiTask<any>} task
 */
async function runTarget(grunt, task) {
  const mappings = task.files.length ? task.files : [undefined];
  const targets = new Set();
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
    // A second mapping into one folder must not clean away the first.
    const isShared = targets.has(path.resolve(target));
    targets.add(path.resolve(target));
    const {
      files,
      warnings,
      withheld = [],
      cleaned,
    } = await build(isShared && 'clean' in options ? { ...options, clean: false } : options);
    for (const name of withheld) grunt.log.writeln(`Left out ${name}, which holds keys or settings.`);
    if (cleaned) grunt.log.ok(`Removed ${cleaned.length} stale ${grunt.util.pluralize(cleaned.length, 'file/files')}.`);
    for (const warning of warnings) grunt.log.writeln(`Warning: ${placeOf(warning)}: ${warning.message}`);
    for (const file of files) grunt.log.verbose.writeln(`Wrote ${file.path}`);
    grunt.log.ok(`Built ${files.length} ${grunt.util.pluralize(files.length, 'file/files')} into ${target}.`);
  }
}

exports.runTarget = runTarget;
