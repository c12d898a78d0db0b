'use strict';
// Where a file is.
const fs = require('node:fs');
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

/**
 * The glob that matches just `file` from `folder`, or none if it is not in there.
 * @param {string} folder
 * @param {string} file
 */
function globOf(folder, file) {
  const name = pathInside(folder, file);
  // A leading `!` would make an exception of the glob.
  return name ? [name.replace(/[*?[\]{}]/g, '[$&]').replace(/^!/, '{!}')] : [];
}

/**
 * In lower case, with its dot.
 * @param {string} file
 */
const extensionOf = (file) => path.extname(file).toLowerCase();

/**
 * What messages call a file: its path from the working folder if it is in there.
 * @param {string} file
 */
const displayed = (file) => pathInside('.', file) ?? path.resolve(file);

/**
 * With links followed, as far as the path exists.
 * @param {string} file
 * @returns {string}
 */
function realPath(file) {
  const whole = path.resolve(file);
  if (fs.existsSync(whole)) return fs.realpathSync.native(whole);
  return whole === path.dirname(whole) ? whole : path.join(realPath(path.dirname(whole)), path.basename(whole));
}

module.exports = { displayed, extensionOf, globOf, isIn, pathInside, realPath };
