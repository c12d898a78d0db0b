'use strict';
// From a URL to the URL of its revved file.
const fs = require('node:fs');
const path = require('node:path');
const { isFile } = require('../../tools/common/files.js');
const { pathOf, slashed } = require('../../tools/common/urls.js');

/**
 * @typedef {(folder: string, file: string) => string | undefined} Locator Gives `file` with its revved name.
 */

/**
 * Only the name counts: the file is taken to have stayed in its folder.
 * @param {Record<string, string>} map
 * @returns {Locator}
 */
const mapLocator = (map) => (folder, file) => {
  const joined = path.join(folder, file);
  const key = [joined, slashed(joined)].find((candidate) => Object.hasOwn(map, candidate) && map[candidate]);
  if (key === undefined) return undefined;
  const [parent, name] = [path.posix.dirname(file), path.basename(map[key])];
  return parent === '.' ? name : `${parent}/${name}`;
};

/**
 * @param {string} name
 * @param {string} before
 * @param {string} after
 */
const hasHashBetween = (name, before, after) =>
  name.startsWith(before) &&
  name.endsWith(after) &&
  /^[\da-f]+$/i.test(name.slice(before.length, name.length - after.length));

/** @param {string} folder */
function namesIn(folder) {
  try {
    return fs.readdirSync(folder).sort((a, b) => a.localeCompare(b, 'en'));
  } catch {
    return [];
  }
}

/**
 * Finds `name.HASH.ext`, or else `HASH.name.ext`.
 * @param {(pattern: string) => string[]} expandFolders
 * @returns {Locator}
 */
function diskLocator(expandFolders) {
  const memoize = require('lodash/memoize');
  const [foldersOf, listingOf] = [memoize(expandFolders), memoize(namesIn)];
  return (pattern, file) => {
    const { dir, base, name, ext } = path.posix.parse(file);
    const folders = foldersOf(pattern).map((folder) => path.join(folder, dir));
    for (const [before, after] of [
      [`${name}.`, ext],
      ['', `.${base}`],
    ]) {
      for (const folder of folders) {
        const found = listingOf(folder).find(
          (one) => hasHashBetween(one, before, after) && isFile(path.join(folder, one)),
        );
        if (found) return file.slice(0, -base.length) + found;
      }
    }
    return undefined;
  };
}

/**
 * @param {Locator} locate
 * @param {string} url Without a query or a fragment.
 * @param {string[]} folders
 * @returns {string} The same URL, if there is no revved file.
 */
function revvedUrl(locate, url, folders) {
  if (url === '' || url.endsWith('/') || url.startsWith('data:') || url.includes('://')) return url;
  const file = url.replace(/^\/+/, '');
  const slashes = url.slice(0, -file.length);
  const decoded = /[?#]/.test(file) ? file : pathOf(file);
  for (const folder of folders) {
    const found = locate(folder, file);
    if (found) return slashes + found;
    const escaped = file.includes('%') && locate(folder, decoded);
    if (escaped) return slashes + escaped.split('/').map(encodeURIComponent).join('/');
  }
  return url;
}

module.exports = { diskLocator, mapLocator, revvedUrl };
