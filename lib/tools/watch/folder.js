'use strict';
const fs = require('node:fs');
const path = require('node:path');
const { FolderBuild, foldersOf } = require('../builds/folder.js');
const { GroundupError } = require('../../native/errors.js');
const { callAsync } = require('../../native/call.js');
const { createSession } = require('../../native/crossing.js');
const { isIn } = require('../common/paths.js');
const { removeOutputs } = require('./outputs.js');

/**
 * The core remembers what depends on what, so this only passes the changes on.
 * @param {import('../../../index').BuildOptions} given
 * @param {Map<string, Set<string>>} written By target, the outputs of this watcher, under earlier options too.
 * @param {import('./store.js').Store} store
 * @returns {import('./watcher.js').Project}
 */
function folderProject(given, written, store) {
  const options = given?.optimize ? { ...given, cache: given.cache ?? store.folder } : given;
  let session = createSession();
  let builds = new FolderBuild(options, session);
  for (const [name, purpose] of Object.entries({ report: 'a size report', verify: 'a verified site' })) {
    const [message, hint] = [`watch does not take the option "${name}"`, `Call build for ${purpose}.`];
    if (Reflect.get(options, name)) throw new GroundupError({ code: 'invalid-option', message, hint });
  }
  const [source, target] = Object.values(foldersOf(options)).map((folder) => path.resolve(folder));
  const outputs = written.get(target) ?? new Set();
  written.set(target, outputs);
  let isFresh = true;

  /** @param {string[]} changed */
  async function rebuild(changed) {
    const [sample] = outputs;
    // The target may have been emptied by hand.
    if (!isFresh && sample && !fs.existsSync(path.join(target, sample))) {
      builds = new FolderBuild(options, (session = createSession()));
      isFresh = true;
    }
    const result = await builds.run(changed);
    if (isFresh) {
      // A new session knows nothing of what the last one wrote.
      for (const file of result.files) outputs.delete(file.path);
      const stale = [...outputs].map((name) => path.join(target, name));
      const current = result.files.map((file) => path.join(target, file.path));
      result.removed = result.removed.concat(removeOutputs(stale, target, current));
      outputs.clear();
      isFresh = false;
    }
    for (const name of result.removed) outputs.delete(name);
    for (const file of result.files) outputs.add(file.path);
    return result;
  }

  return {
    target,
    triggers: [],
    trees: [source],
    isIgnored: (file) => isIn(file, target) || (options.cache !== undefined && isIn(file, path.resolve(options.cache))),
    rebuild,
    progress: () => session,
    folders: () => callAsync('foldersToWatch', {}, session),
  };
}

exports.folderProject = folderProject;
