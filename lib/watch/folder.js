'use strict';
const path = require('node:path');
const { FolderBuild, foldersOf } = require('../api/build.js');
const { Job, createSession } = require('../native.js');
const { isIn } = require('../core/paths.js');

/**
 * The core remembers what depends on what, so this only passes the changes on.
 * @param {import('../../index').BuildOptions} options
 * @returns {import('./watcher.js').Project}
 */
function folderProject(options) {
  const session = createSession();
  const builds = new FolderBuild(options, session);
  const [source, target] = Object.values(foldersOf(options)).map((folder) => path.resolve(folder));
  return {
    target,
    triggers: [],
    trees: [source],
    isIgnored: (file) => isIn(file, target) || (options.cache !== undefined && isIn(file, path.resolve(options.cache))),
    rebuild: (changed) => builds.run(changed),
    folders: () => new Job('foldersToWatch', {}, '', session).run(),
  };
}

exports.folderProject = folderProject;
