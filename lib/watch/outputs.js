'use strict';
const fs = require('node:fs');
const path = require('node:path');
const { isFile } = require('../core/files.js');
const { pathInside } = require('../core/paths.js');

/**
 * Removes files that a watcher has written, and the folders in `root` that this leaves empty.
 * @param {string[]} files
 * @param {string} root
 * @returns {string[]} Those that were there, from `root`.
 */
function removeOutputs(files, root) {
  return files.filter(isFile).map((file) => {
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
