'use strict';
const fs = require('node:fs');
const path = require('node:path');
const { callSync } = require('../../native/call.js');
const { decode } = require('../../native/text.js');
const { FILE_BYTES, exceeded } = require('./limits.js');
const { slashed } = require('./urls.js');

/**
 * Throws the error of `fs`, or a `limit` error.
 * @param {string} file
 */
function readBytes(file) {
  const details = fs.statSync(file, { throwIfNoEntry: false });
  if (details && details.size > FILE_BYTES) throw exceeded('the size in bytes', FILE_BYTES, file);
  return fs.readFileSync(file);
}

/**
 * @param {string} file
 * @param {'html' | 'css' | 'other'} [language]
 */
const readText = (file, language) => decode(readBytes(file), language);

/** @param {string} file */
function isFile(file) {
  try {
    return fs.statSync(file).isFile();
  } catch {
    return false;
  }
}

/**
 * Replaces a file in one step, and makes its folder. A link is written through, and the mode is kept. A file that
 * has these bytes already is left alone.
 * @param {string} file
 * @param {string | Uint8Array} content
 */
const writeAtomically = (file, content) => void callSync('writeFile', { path: file }, content);

/**
 * Every file under `folder`, as `path.join(folder, ...)`, sorted. Links to folders are followed once.
 * @param {string} folder
 * @param {Set<string>} [seen]
 * @returns {string[]}
 */
function filesUnder(folder, seen = new Set()) {
  const real = fs.realpathSync(folder);
  if (seen.has(real)) return [];
  seen.add(real);
  const entries = fs
    .readdirSync(folder)
    .sort()
    .map((name) => path.join(folder, name));
  return entries.flatMap((entry) => {
    const details = fs.statSync(entry, { throwIfNoEntry: false });
    return details?.isDirectory() ? filesUnder(entry, seen) : details?.isFile() ? [entry] : [];
  });
}

/**
 * The files and folders that match, sorted, and spelled as the pattern spells their start.
 * @param {string} pattern With `/` between its parts. It may be absolute.
 * @param {string} [folder]
 * @returns {string[]}
 */
const expandGlob = (pattern, folder = '.') => callSync('expandGlob', { pattern, folder: path.resolve(folder) });

/**
 * The folders before the first wildcard, and the rest. A start that is on the disk is taken as written, so the name
 * of a real folder is never a pattern.
 * @param {string} pattern With `/` between its parts.
 * @returns {[fixed: string, rest: string] | null} Null if there is no wildcard.
 */
const splitGlob = (pattern) => callSync('splitGlob', { pattern });

/**
 * The paths that lists and ranges in braces stand for, in their own order. Here too, a start that is on the disk is
 * taken as written.
 * @param {string} pattern
 * @returns {string[]}
 */
const expandBraces = (pattern) =>
  pattern.includes('{') ? callSync('expandBraces', { pattern: slashed(pattern) }) : [pattern];

/**
 * @param {string} pattern
 * @param {string[]} paths
 * @returns {string[]} Those that match.
 */
const filterGlob = (pattern, paths) => callSync('filterGlob', { pattern, paths });

module.exports = {
  expandBraces,
  expandGlob,
  filesUnder,
  filterGlob,
  isFile,
  readBytes,
  readText,
  splitGlob,
  writeAtomically,
};
