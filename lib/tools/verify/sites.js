'use strict';
// Which file a URL gives, in a source as the build resolves it, and in a target as it is published.
const fs = require('node:fs');
const path = require('node:path');
const { list } = require('../options/settings.js');
const { locate } = require('../serve/locate.js');
const { callSync } = require('../../native/call.js');
const { isIn, realPath } = require('../common/paths.js');

/**
 * @typedef {object} Site
 * @property {(name: string) => import('../serve/locate.js').Found | undefined} find Takes a path from the site's root.
 * @property {string} [base] The path at which it is served.
 * @property {string} [publicPath] With a last slash. If it is relative, it starts from the site's root.
 * @property {Map<string, Buffer>} [bodies] What is served in place of a file, by its real path.
 * @property {[prefix: string, folder: string][]} mounts URLs, local or remote, that stand for folders of the site.
 */

/** @param {string} folder */
const isFolder = (folder) => Boolean(fs.statSync(folder, { throwIfNoEntry: false })?.isDirectory());

/**
 * The source, and the folders above it that its pages may climb to.
 * @param {string} source A real path.
 */
function upToProject(source) {
  const working = realPath('.');
  const folders = [source];
  if (working === path.dirname(working) || !isIn(source, working)) return folders;
  while (folders[0] !== working) folders.unshift(path.dirname(folders[0]));
  return folders.reverse();
}

/**
 * @param {string} source
 * @param {Record<string, string>} [prefixes]
 * @returns {Site['mounts']}
 */
function mountsOf(source, prefixes = {}) {
  return Object.entries(prefixes).map(([prefix, name]) => {
    const inSource = path.resolve(source, name);
    const folder = !isFolder(inSource) && isFolder(name) ? realPath(name) : inSource;
    return [prefix, path.relative(source, folder).replaceAll(path.sep, '/')];
  });
}

/**
 * @param {string} folder
 * @param {Site['mounts']} [mounts]
 * @returns {Site}
 */
const folderSite = (folder, mounts = []) => ({ find: (name) => locate([folder], name), mounts });

/**
 * @param {string} source A real path.
 * @param {import('../../../index').BuildOptions} options
 * @returns {Site}
 */
function sourceSite(source, { searchPaths, prefixes }) {
  const [, ...above] = upToProject(source);
  const searched = list(searchPaths).map(realPath);
  const project = above.at(-1) ?? source;
  const workspace = callSync('findWorkspace', { source });
  above.push(...(workspace?.folders ?? []));
  const readable = [project, ...searched, ...(workspace?.packages ?? [])];
  // A browser drops the `..` that climb past the root, so `../node_modules/x` arrives as `node_modules/x`.
  const roots = [source, ...searched, ...above];
  /** @param {string} name */
  function find(name) {
    for (const file of roots.map((root) => path.join(root, name))) {
      const real = realPath(file);
      const holder = readable.find((folder) => isIn(real, folder));
      const found = holder && locate([holder], path.relative(holder, isIn(file, holder) ? file : real));
      if (found) return found;
    }
    return undefined;
  }
  return { find, mounts: mountsOf(source, prefixes) };
}

/**
 * @param {string} source A real path.
 * @param {string} target
 * @param {import('../../../index').BuildOptions} options
 * @returns {Site}
 */
function targetSite(source, target, { prefixes, publicPath }) {
  const mounts = mountsOf(source, prefixes);
  for (const mount of mounts) mount[1] = mount[1].replace(/^(\.\.(\/|$))+/, '');
  return { ...folderSite(target, mounts), publicPath: publicPath && publicPath.replace(/\/?$/, '/') };
}

module.exports = { folderSite, isFolder, sourceSite, targetSite, upToProject };
