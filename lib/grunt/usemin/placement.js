'use strict';
// Where the sources of a block are, and where its output goes.
const path = require('node:path');
const { slashed } = require('../../tools/common/urls.js');

/**
 * @typedef {import('../../../types/grunt/usemin').Block} Block
 * @typedef {{ block: Block, inDir: string | string[], inFiles: string[] }} Placement
 */

/** @param {string} relative With `/` between its parts. */
const climbsOut = (relative) => relative.split('/')[0] === '..' || path.isAbsolute(relative);

/**
 * @param {string} folder
 * @param {string} page
 */
const placeUnder = (folder, page) => slashed(path.relative(folder, path.dirname(page)));

/**
 * The deepest folder that holds all the pages.
 * @param {string[]} pages
 */
function commonFolder(pages) {
  let folder = path.dirname(pages[0] ?? '.');
  for (const page of pages) {
    while (climbsOut(placeUnder(folder, page)) && path.resolve(folder) !== path.resolve(folder, '..')) {
      folder = path.join(folder, '..');
    }
  }
  return folder;
}

/**
 * Every URL counts from the root, wherever the page is.
 * @param {Block} block
 * @param {string} page
 * @param {string | string[] | undefined} root
 * @returns {Placement}
 */
const placeAtRoot = (block, page, root) => ({
  block,
  inDir: block.searchPath[0] ?? (root || path.dirname(page)),
  inFiles: block.src,
});

/**
 * A relative URL counts from the page, as it does in a browser.
 * @param {Block} block
 * @param {string} page
 * @param {string | string[]} root
 * @returns {Placement}
 */
function placeAtPage(block, page, root) {
  const places = [root].flat().map((folder) => placeUnder(folder, page));
  const place = places.find((candidate) => !climbsOut(candidate));
  const hint = 'Set "root" to the folder that is served as "/".';
  if (place === undefined) throw new Error(`${page} is outside "root". ${hint}`);
  const fromRoot = (/** @type {string} */ url) =>
    url.startsWith('/') ? path.posix.normalize(url).slice(1) : path.posix.join(place, url);
  const dest = fromRoot(block.dest);
  if (climbsOut(dest)) throw new Error(`The output ${block.dest} of ${page} is outside "dest". ${hint}`);
  const [searchPath] = block.searchPath;
  const inFiles = searchPath ? block.src : block.src.map(fromRoot);
  return { block: { ...block, dest }, inDir: searchPath ?? root, inFiles };
}

module.exports = { commonFolder, placeAtPage, placeAtRoot };
