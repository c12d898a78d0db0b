'use strict';
// The pages that a build takes from a source, as `src/site/walk.rs` lists them.
const fs = require('node:fs');
const path = require('node:path');
const { list } = require('../options/settings.js');
const { withDefaults } = require('../options/table.js');
const { filterGlob } = require('../common/files.js');
const { isIn, realPath } = require('../common/paths.js');
const { isFolder, upToProject } = require('./sites.js');

/** @param {string} name */
const isLeftOut = (name) =>
  ['node_modules', 'groundup-report.html'].includes(name) || /(^|\/)\.(?!well-known$)[^/]*$/.test(name);

/**
 * @param {string} source A real path.
 * @param {(real: string) => boolean} mayEnter
 */
function namesIn(source, mayEnter) {
  /** @type {(folder: string, chain: string[]) => string[]} */
  const walk = (folder, chain) =>
    fs.readdirSync(path.join(source, folder), { withFileTypes: true }).flatMap((entry) => {
      const name = path.posix.join(folder, entry.name);
      const file = path.join(source, name);
      if (isLeftOut(name) || (entry.isSymbolicLink() && !fs.existsSync(file))) return [];
      if (entry.isFile() || !isFolder(file)) return [name];
      const real = realPath(file);
      return mayEnter(real) && !chain.some((above) => isIn(above, real)) ? walk(name, [...chain, real]) : [];
    });
  return walk('', [source]);
}

/**
 * Letter case does not count, and a glob that starts with `!` takes files out again.
 * @param {string[]} globs
 * @param {string[]} names
 * @param {boolean} takesFolders A glob that matches a folder takes all that it holds.
 */
function matching(globs, names, takesFolders) {
  const lowered = names.map((name) => name.toLowerCase());
  const [taken, excepted] = [new Set(), new Set()];
  for (const glob of globs) {
    const plain = glob.replace(/^!*(\.\/)*\/*|\/+$/g, '').toLowerCase();
    const isException = glob.startsWith('!');
    for (const pattern of takesFolders && !isException ? [plain, `${plain}/**`] : [plain])
      for (const name of filterGlob(pattern, lowered)) (isException ? excepted : taken).add(name);
  }
  return names.filter((_, index) => taken.has(lowered[index]) && !excepted.has(lowered[index]));
}

/**
 * @param {string} source A real path.
 * @param {string} target A real path.
 * @param {import('../../../index').BuildOptions} options
 * @returns {string[]} Sorted paths from the source.
 */
function pagesOf(source, target, options) {
  const readable = [...upToProject(source), ...list(options.searchPaths).map(realPath)];
  const names = namesIn(source, (real) => !isIn(real, target) && readable.some((folder) => isIn(real, folder)));
  const pages = matching(list(withDefaults('verify', options).pages), names, false);
  const partials = options.templates ? require('../templates/places.js').unpublished(options) : [];
  const excluded = new Set(matching([...list(options.exclude), ...partials], pages, true));
  return pages.filter((page) => !excluded.has(page)).sort();
}

exports.pagesOf = pagesOf;
