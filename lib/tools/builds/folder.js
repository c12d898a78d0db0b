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
  /** The pages that have been compared in a browser, and those that are to be. */
  comparisons = { done: 0, total: 0 };

  /**
   * @param {BuildOptions} options
   * @param {import('../../native/crossing.js').Session} [session]
   * @param {boolean} [summarizes] Whether to work out the `savings`.
   */
  constructor(options, session, summarizes) {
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
      summarizes,
      isInspected: Boolean(options.verify),
    };
    this.#options = { ...options, ...folders };
    this.#chores = new Chores(this.#options);
    this.#session = session;
  }

  /** @returns {Promise<import('../../../index').CheckResult & { used: string[] }>} */
  check() {
    return callAsync('check', this.#request, '', this.#chores.answerers());
  }

  /**
   * Compares the built site with its source.
   * @param {import('../../../index').VerifyOptions} given With the options that `verify` adds.
   * @param {string} [staged] Where the site is, if it is not in its target yet.
   */
  async verify(given, staged) {
    const options = { ...given, ...this.#options };
    if (!staged) require('../verify/refusals.js').requireBuilt(options);
    const circumstances = { base: await callAsync('findBase', this.#request), staged, progress: this.comparisons };
    return require('../verify/reference.js').withReference(
      options,
      (plain) => new FolderBuild(plain).run(),
      (reference) => require('../verify/main.js').verifySite(options, { ...circumstances, reference }),
    );
  }

  /**
   * @param {string[]} [changed] Given by a watcher: the absolute paths that have changed since its last build.
   * @returns {Promise<BuildResult & { removed: string[], savings?: import('../../native/jobs').Saving[], gains?: import('../../native/jobs').Gain[] }>}
   */
  async run(changed) {
    /** @type {BuildResult['verified']} */
    let verified;
    /** @param {{ folder: string }} staged */
    const inspect = async ({ folder }) => {
      verified = await this.verify({}, folder);
      require('../verify/refusals.js').requireSame(verified, this.#options.target);
      return null;
    };
    const answerers = { ...this.#chores.answerers(), inspect };
    const request = { ...this.#request, changed };
    const outcome = await callAsync('build', request, this.#session ?? '', answerers);
    const { removed, savings, gains, written, pages, pins } = outcome;
    const result = { ...resultOf({ ...outcome, verified }), removed, ...(request.summarizes && { savings, gains }) };
    if (!written) throw failureFrom(result.warnings);
    if (this.#options.report && !changed)
      result.report = await require('../report/main.js').writeReport({ ...result, pages, pins, gains }, this.#options);
    return result;
  }
}

/**
 * Without what only the builds themselves need.
 * @param {Pick<BuildResult, 'files' | 'manifest' | 'warnings'> & { [K in keyof BuildResult]?: BuildResult[K] | null }} outcome
 * @returns {BuildResult}
 */
function resultOf({ files, manifest, warnings, pruned, withheld, cleaned, base, report, verified }) {
  const further = Object.entries({ pruned, withheld, cleaned, base, report, verified }).filter(([, value]) => value);
  return { files, manifest, warnings, ...Object.fromEntries(further) };
}

module.exports = { FolderBuild, OPTION_FILES, foldersOf, resultOf };
