'use strict';
// Paths from state files, which may have been written on Windows.
const fs = require('node:fs');
const path = require('node:path');
const { pathInside } = require('../common/paths.js');
const { slashed } = require('../common/urls.js');
const { GroundupError } = require('../../native/errors.js');

/** @param {string} written */
const isOnForeignDrive = (written) => path.sep === '/' && /^[a-z]:[\\/]/i.test(written);

/**
 * @param {string} cwd
 * @param {string} written
 */
function resolveWritten(cwd, written) {
  if (!isOnForeignDrive(written)) return path.resolve(cwd, written.replaceAll('\\', '/'));
  const message = `${written} is on a Windows drive, which this system does not have`;
  throw new GroundupError({ code: 'missing-file', message, hint: 'Give it from the working folder.' });
}

/**
 * A reference's place. For one on a Windows drive, it is the longest end of the path that exists under `cwd`.
 * @param {string} cwd
 * @param {string} written
 */
function locateReference(cwd, written) {
  if (!isOnForeignDrive(written)) return resolveWritten(cwd, written);
  const parts = written.split(/[\\/]/).filter(Boolean);
  const ends = parts.map((_, index) => path.join(cwd, ...parts.slice(index)));
  return ends.find((end) => fs.existsSync(end)) ?? ends[0];
}

/**
 * @param {string} folder
 * @param {string} file
 */
const isInside = (folder, file) => pathInside(folder, file) !== undefined;

/**
 * @param {string} cwd
 * @param {string} file
 */
const shown = (cwd, file) => (isInside(cwd, file) ? slashed(path.relative(cwd, file)) || '.' : file);

module.exports = { isInside, isOnForeignDrive, locateReference, resolveWritten, shown };
