'use strict';
// From the references of a block to Vinyl files.
const fs = require('node:fs');
const path = require('node:path');
const { expandBraces, filterGlob, readBytes, splitGlob } = require('../../tools/common/files.js');
const { pathInside } = require('../../tools/common/paths.js');
const { pathOf, slashed } = require('../../tools/common/urls.js');
const { errorAt } = require('../../native/text.js');
const { newFile, pluginError } = require('../shared/vinyl/transform.js');
const { withoutBom } = require('../shared/pipelines/concat.js');
const { filesMatching } = require('../shared/pipelines/search.js');

/**
 * @typedef {import('vinyl')} Vinyl
 * @typedef {Map<string, Vinyl>} Extras The files of `additionalStreams`, by absolute path.
 * @typedef {{ folders: string[], written: string }} Search `written` is the brace list that `transformPath` may get.
 * @typedef {Parameters<typeof errorAt>[1]} Place
 */

/**
 * Like the plain Error of gulp-useref, it has no enumerable property, so whatever lists or matches it sees no more.
 * @param {string} file
 * @param {Place} place
 */
function notFound(file, place) {
  const message = `File not found with singular glob: ${path.resolve(file)}`;
  const error = pluginError('gulp-useref', errorAt({ code: 'missing-file', message }, place));
  for (const name of Object.keys(error)) Object.defineProperty(error, name, { enumerable: false });
  return error;
}

/**
 * @param {Vinyl} page
 * @param {string | string[] | undefined} searchPath
 * @returns {Search}
 */
function searchOf(page, searchPath) {
  const given = [searchPath || []].flat().map((folder) => path.resolve(page.cwd, folder));
  if (given.length === 0) given.push(path.resolve(path.dirname(page.path)));
  const relative = given.map((folder) => path.relative(page.cwd, folder) || '.');
  const written = given.length === 1 ? given[0] : `${path.resolve(page.cwd)}${path.sep}{${relative.join(',')}}`;
  return { folders: given.flatMap(expandBraces), written };
}

/**
 * @param {string} pattern
 * @param {string} folder
 * @param {Extras} extras
 */
function matchesIn(pattern, folder, extras) {
  const exact = path.resolve(folder, pattern);
  if (extras.has(exact)) return [exact];
  const onDisk = filesMatching(pattern, folder);
  if (extras.size === 0 || !pattern.includes('*')) return onDisk;
  const [fixed, rest] = splitGlob(slashed(exact)) ?? [];
  if (!fixed || !rest) return onDisk;
  const inside = [...extras.keys()].flatMap((file) => pathInside(fixed, file) ?? []);
  const given = filterGlob(rest, inside).map((match) => path.resolve(fixed, match));
  return [...onDisk, ...given.sort()];
}

/**
 * Where two folders hold the same name, the first wins.
 * @param {string} reference
 * @param {string[]} folders
 * @param {Extras} extras
 */
function search(reference, folders, extras) {
  /** @type {Map<string, string>} */
  const found = new Map();
  for (const folder of folders) {
    for (const match of matchesIn(path.join('.', reference), folder, extras)) {
      const name = path.relative(folder, match);
      if (!found.has(name)) found.set(name, match);
    }
  }
  return [...found.values()];
}

/**
 * @param {string} reference
 * @param {Search} places
 * @param {Extras} extras
 * @param {import('../../../types/compat/gulp-useref').Options['transformPath']} transformPath
 * @param {(reference: string) => Place} placeOf
 * @returns {string[]}
 */
function resolve(reference, { folders, written }, extras, transformPath, placeOf) {
  let found = search(reference, folders, extras);
  if (found.length === 0) found = search(pathOf(reference), folders, extras);
  return (found.length > 0 ? found : [written + path.sep + reference]).flatMap((candidate) => {
    const wanted = transformPath ? transformPath(candidate) : candidate;
    if (typeof wanted !== 'string') throw new TypeError(`transformPath gave no path for ${candidate}`);
    for (const alternative of new Set([wanted, ...expandBraces(wanted), ...expandBraces(pathOf(wanted))])) {
      const matches = matchesIn(alternative, '.', extras);
      if (matches.length > 0) return matches;
    }
    if (wanted.includes('*')) return [];
    throw notFound(wanted, placeOf(reference));
  });
}

/**
 * Each local source once, with the page's folder as its base. An extra that is not to be joined keeps its own.
 * @param {Vinyl} page
 * @param {{ assets: string[], searchPaths?: string }} block
 * @param {import('../../../types/compat/gulp-useref').Options} options
 * @param {Extras} extras
 * @param {(reference: string) => Place} placeOf
 * @returns {Vinyl[]}
 */
function sourcesOf(page, { assets, searchPaths }, options, extras, placeOf) {
  const places = searchOf(page, searchPaths || options.searchPath);
  const local = assets.filter((url) => !/^(\w+:)?\/\//.test(url));
  const paths = new Set(local.flatMap((url) => resolve(url, places, extras, options.transformPath, placeOf)));
  const base = path.dirname(page.path);
  return [...paths].map((source) => {
    // A copy, since transforms change files and another block may name this one too.
    const extra = extras.get(source)?.clone();
    if (extra) return options.noconcat ? extra : Object.assign(extra, { base });
    const file = newFile(page, { cwd: page.cwd, base, path: source, contents: withoutBom(readBytes(source)) });
    return Object.assign(file, { stat: fs.statSync(source) });
  });
}

exports.sourcesOf = sourcesOf;
