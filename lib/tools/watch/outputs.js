'use strict';
const fs = require('node:fs');
const path = require('node:path');
const { isFile } = require('../common/files.js');
const { pathInside } = require('../common/paths.js');

/**
 * Removes files that a watcher has written, and the folders in `root` that this leaves empty.
 * @param {string[]} files
 * @param {string} root
 * @param {Iterable<string>} current The outputs that stay. On some disks, one of them may be an old file under another spelling.
 * @returns {string[]} Those that were there, from `root`.
 */
function removeOutputs(files, root, current) {
  if (files.length === 0) return [];
  const identity = (/** @type {string} */ file) => fs.statSync(file, { bigint: true, throwIfNoEntry: false })?.ino;
  const folded = (/** @type {string} */ file) => file.normalize().toLowerCase();
  const namesakes = new Map(Array.from(current, (file) => [folded(file), file]));
  const isStale = (/** @type {string} */ file) => {
    const namesake = namesakes.get(folded(file));
    return isFile(file) && (!namesake || identity(namesake) !== identity(file));
  };
  return files.filter(isStale).map((file) => {
    fs.rmSync(file, { force: true });
    try {
      for (let folder = path.dirname(file); pathInside(root, folder); folder = path.dirname(folder))
        fs.rmdirSync(folder);
    } catch {
      // It holds something else.
    }
    return pathInside(root, file) ?? file;
  });
}

exports.removeOutputs = removeOutputs;
