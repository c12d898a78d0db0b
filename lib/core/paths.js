'use strict';
// Whether a file is in a folder.
const path = require('node:path');
const { slashed } = require('./urls.js');

/**
 * For absolute, normal paths. A folder is in itself.
 * @param {string} file
 * @param {string} folder
 */
const isIn = (file, folder) =>
  file === folder || file.startsWith(folder.endsWith(path.sep) ? folder : folder + path.sep);

/**
 * The path of `file` from `folder` with `/` between its parts, if it is in there.
 * @param {string} folder
 * @param {string} file
 */
function pathInside(folder, file) {
  const relative = path.relative(folder, file);
  return relative.split(path.sep)[0] === '..' || path.isAbsolute(relative) ? undefined : slashed(relative);
}

module.exports = { isIn, pathInside };
