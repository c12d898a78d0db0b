'use strict';
// Finds the files that a call names, and rewrites those that it targets.
const fs = require('node:fs');
const path = require('node:path');
const { filesUnder, isFile, readText, writeAtomically } = require('../../../tools/common/files.js');

/** @typedef {string | string[] | null | undefined} Paths Files and folders. */

/**
 * Paths that do not exist are ignored.
 * @param {Paths} paths
 * @param {string[]} extensions
 */
function findFiles(paths, extensions) {
  const under = (/** @type {string} */ given) => {
    if (isFile(given)) return [given];
    return fs.existsSync(given) && fs.statSync(given).isDirectory() ? filesUnder(given) : [];
  };
  return [paths ?? []]
    .flat()
    .flatMap(under)
    .filter((file) => extensions.includes(path.extname(file)));
}

/**
 * Nothing is saved until every file has been worked out, so a failure leaves them all as they were.
 * @template {{ modified: boolean, content: string }} R
 * @param {string[]} files
 * @param {boolean} resave
 * @param {(text: string, file: string) => import('../../../native/twins.js').Steps<R>} inject
 * @returns {import('../../../native/twins.js').Steps<(R & { filepath: string })[]>}
 */
function* injectFiles(files, resave, inject) {
  const outcomes = [];
  for (const filepath of files) {
    const { text, encode } = readText(filepath, path.extname(filepath) === '.html' ? 'html' : 'css');
    outcomes.push({ result: Object.assign(yield* inject(text, filepath), { filepath }), encode });
  }
  for (const { result, encode } of outcomes) {
    if (resave && result.modified) writeAtomically(result.filepath, encode(result.content));
  }
  return outcomes.map(({ result }) => result);
}

module.exports = { findFiles, injectFiles };
