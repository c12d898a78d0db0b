'use strict';
// Pages with layout tags, for the `layouts` option of `build`.
const fs = require('node:fs');
const path = require('node:path');
const { pathToFileURL } = require('node:url');
const { isFile, readText } = require('../common/files.js');
const { hasScheme, pathOf, splitUrl } = require('../common/urls.js');
const { GroundupError, asGroundupError } = require('../../native/errors.js');
const { BOM, expand } = require('./expand.js');
const { displayed, pathInside } = require('../common/paths.js');
const { forward, isForeign, urlUnder } = require('./paths.js');
const { CONTENT } = require('./tags.js');

/** @typedef {import('../../../index').BuildOptions} Options */

/** @param {string} folder */
const urlPathOf = (folder) => pathToFileURL(folder).pathname;

/** What the paths of one page mean in a site. */
class SiteHost {
  /** @type {Set<string>} Read or looked for: a watcher builds the page again when one changes or appears. */
  files = new Set();
  /** @type {Set<string>} */
  partials = new Set();
  #page;
  #root;
  #base;
  #project;

  /**
   * @param {string} page An absolute path.
   * @param {Options} options
   * @param {Record<string, unknown>} [data]
   */
  constructor(page, { source = '.', searchPaths = [], layouts }, data) {
    this.namespace = { ...data };
    this.#page = page;
    this.#root = path.resolve(source);
    this.#base = typeof layouts === 'object' ? layouts.url : undefined;
    this.#project = [pathInside('.', source) === undefined ? [] : '.', source, searchPaths].flat();
  }

  /**
   * @param {string} written
   * @param {string[]} holders
   */
  load(written, holders) {
    const tried = this.#startsOf(written, holders).map((folder) => path.join(folder, forward(written)));
    const file = tried.find((candidate) => isFile(this.#watch(candidate)));
    if (!file) {
      const hint = `Tried ${tried.map(displayed).join(', ')}.`;
      throw new GroundupError({ code: 'missing-file', message: `cannot find ${written}`, hint });
    }
    const real = fs.realpathSync(file);
    if (!this.#project.some((folder) => fs.existsSync(folder) && pathInside(fs.realpathSync(folder), real))) {
      // The build would put its own error, which has no place, before this one.
      this.files.delete(file);
      const hint = 'Name its folder in searchPaths to allow it.';
      throw new GroundupError({ code: 'outside-project', message: `${displayed(file)} is outside the project`, hint });
    }
    this.files.add(file);
    this.partials.add(file);
    try {
      const { text, encode } = readText(file, 'html');
      const hasBom = encode('').length > 0;
      return { file, text: hasBom ? BOM + text : text };
    } catch (error) {
      throw asGroundupError(error);
    }
  }

  /**
   * @param {string} written
   * @param {string[]} holders
   */
  urlOf(written, holders) {
    if (isForeign(written)) return written;
    const { path: pathname, query, fragment } = splitUrl(written);
    const wanted = forward(pathname);
    const starts = this.#startsOf(wanted, holders);
    const at = (/** @type {string} */ folder) => path.join(folder, pathOf(wanted));
    // A route, or a file that the build is yet to make, is nowhere.
    const isSettled = starts.length === 1 || fs.existsSync(at(starts[0]));
    const start = (!isSettled && starts.find((folder) => fs.existsSync(this.#watch(at(folder))))) || starts[0];
    const from = this.#base ? this.#root : path.dirname(this.#page);
    const relative = path.posix.relative(urlPathOf(from), path.posix.join(urlPathOf(start), wanted)) || '.';
    const url = /(^|\/)\.{0,2}$/.test(wanted) || relative === '.' ? `${relative}/` : relative;
    if (this.#base) return urlUnder(this.#base, url) + query + fragment;
    return (hasScheme(url) ? `./${url}` : url) + query + fragment;
  }

  /**
   * The folders that a path may start from, the best first.
   * @param {string} written
   * @param {string[]} holders
   */
  #startsOf(written, holders) {
    const folders = holders.map((file) => path.dirname(file));
    return [...new Set(/^\.\.?([/\\]|$)/.test(written) ? folders : [this.#root, ...folders])];
  }

  /**
   * Returns `file`. One outside the project is left out, since the build would take it for a file that was read.
   * @param {string} file
   */
  #watch(file) {
    if (this.#project.some((folder) => pathInside(folder, file))) this.files.add(file);
    return file;
  }
}

/**
 * @param {string} text
 * @param {string} file From the working folder.
 * @param {Options} options
 * @param {Record<string, unknown>} [data]
 * @returns {{ text: string, files: string[], partials: string[] }} `text` starts with a byte order mark if a
 *   layout does. `partials` are not to be published as pages.
 */
function expandPage(text, file, options, data) {
  const page = path.resolve(file);
  if (text.includes(CONTENT)) return { text, files: [], partials: [page] };
  const host = new SiteHost(page, options, data);
  try {
    return { text: expand({ file: page, text }, host), files: [...host.files], partials: [...host.partials] };
  } catch (error) {
    throw error instanceof GroundupError ? Object.assign(error, { files: [...host.files] }) : error;
  }
}

module.exports = { expandPage };
