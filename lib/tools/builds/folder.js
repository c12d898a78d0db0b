'use strict';
const fs = require('node:fs');
const { failureFrom } = require('../../native/errors.js');
const { callAsync } = require('../../native/call.js');
const { Chores } = require('./chores.js');
const { list, settings } = require('../options/settings.js');
const { validateOptions, withDefaults } = require('../options/table.js');

/**
 * @typedef {import('../../../index').BuildOptions} BuildOptions
 * @typedef {import('../../../index').BuildResult} BuildResult
 */

/** Under this key, the command line adds to the options the paths of the files that they came from. */
const OPTION_FILES = Symbol('option files');

/** @param {BuildOptions} options */
function foldersOf(options) {
  const { source, target } = withDefaults('build', options);
  return { source: source ?? (fs.statSync('src', { throwIfNoEntry: false })?.isDirectory() ? 'src' : '.'), target };
}

/** The builds of one folder with one set of options. */
class FolderBuild {
  #options;
  /** @type {import('../../native/jobs').Jobs['build']['options']} */
  #request;
  #chores;
  #session;

  /**
   * @param {BuildOptions} options
   * @param {import('../../native/crossing.js').Session} [session]
   */
  constructor(options, session) {
    validateOptions('build', options);
    const { pages, templates, layouts } = withDefaults('build', options);
    const folders = foldersOf(options);
    const exclude = [
      ...list(options.exclude),
      ...(templates ? require('../templates/places.js').unpublished({ ...options, ...folders }) : []),
    ];
    const reports = typeof options.report === 'string' ? [options.report] : [];
    exclude.push(...reports.flatMap((file) => require('../common/paths.js').globOf(folders.source, file)));
    this.#request = {
      ...folders,
      ...settings('build', options),
      pages: list(pages),
      exclude,
      ownFiles: [...(Reflect.get(options, OPTION_FILES) ?? []), ...reports],
      layouts: Boolean(layouts),
      listsPages: Boolean(options.report),
      renders: Boolean(templates),
    };
    this.#options = { ...options, ...folders };
    this.#chores = new Chores(this.#options);
    this.#session = session;
  }

  /** @returns {Promise<import('../../../index').CheckResult & { used: string[] }>} */
  check() {
    return callAsync('check', this.#request, '', this.#chores.answerers());
  }

  /** @returns {Promise<string>} The path at which the site is served, as given or as its pages show. */
  base() {
    return callAsync('findBase', this.#request);
  }

  /**
   * @param {string[]} [changed] Given by a watcher: the absolute paths that have changed since its last build.
   * @returns {Promise<BuildResult & { removed: string[] }>}
   */
  async run(changed) {
    const request = { ...this.#request, changed };
    const report = await callAsync('build', request, this.#session ?? '', this.#chores.answerers());
    const { files, manifest, warnings, removed, written, pages, pruned, withheld, cleaned, base } = report;
    const result = { ...resultOf({ files, manifest, warnings, pruned, withheld, cleaned, base }), removed };
    if (!written) throw failureFrom(result.warnings);
    if (this.#options.report && !changed)
      result.report = await require('../report/main.js').writeReport({ ...result, pages }, this.#options);
    return result;
  }
}

/**
 * Without what only the builds themselves need.
 * @param {Pick<BuildResult, 'files' | 'manifest' | 'warnings'> & { [K in keyof BuildResult]?: BuildResult[K] | null }} outcome
 * @returns {BuildResult}
 */
function resultOf({ files, manifest, warnings, pruned, withheld, cleaned, base, report }) {
  const further = Object.entries({ pruned, withheld, cleaned, base, report }).filter(([, value]) => value);
  return { files, manifest, warnings, ...Object.fromEntries(further) };
}

module.exports = { FolderBuild, OPTION_FILES, foldersOf, resultOf };
