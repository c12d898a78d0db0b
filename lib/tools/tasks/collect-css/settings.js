'use strict';
// What the core is told of the options, and how its questions reach their hook.
const path = require('node:path');
const { doubtfulSheet } = require('../respell.js');

/**
 * @typedef {import('../../../../types/collect-css').CollectCssOptions<never>} Options
 * @typedef {import('../../../../types/collect-css').CollectCssInFileOptions} FileOptions
 */

/**
 * uniator checks no option, so each is taken for what it counts as.
 * @param {Options} options
 * @returns {import('../../../native/jobs').MergeSettings}
 */
function settingsOf(options) {
  const { updateUrl, encoding } = options;
  const baseDir = options.baseDir || '.';
  /** @param {'collectStyle' | 'removeEmptyRef' | 'removeEmptyStyle' | 'warnNotFound'} name */
  const isOn = (name) => !(name in options) || Boolean(options[name]);
  return {
    workingDir: process.cwd(),
    sourceDir: String(options.sourceDir || baseDir),
    destDir: path.resolve(options.destDir || baseDir),
    cssFile: String(options.cssFile || 'style'),
    include: Boolean(options.include),
    skipped: [options.skipCssFile || []].flat().map(String),
    minify: Boolean(options.minifyCss),
    updateUrl: typeof updateUrl === 'function' ? 'ask' : updateUrl ? 'rebase' : 'keep',
    collectStyle: isOn('collectStyle'),
    removeEmptyRef: isOn('removeEmptyRef'),
    removeEmptyStyle: isOn('removeEmptyStyle'),
    warnNotFound: isOn('warnNotFound'),
    encoding: encoding ? String(encoding) : null,
  };
}

/** @param {Options} options */
const answerersOf = ({ updateUrl }) => ({
  doubtfulSheet,
  /**
   * @param {import('../../../native/jobs').Questions['sheetUrls']['question']} sheet
   * @returns {import('../../../native/twins.js').Steps<(string | null)[]>}
   */
  *sheetUrls({ urls, sourceDir, destDir }) {
    const answers = [];
    for (const url of urls) {
      const answer = yield typeof updateUrl === 'function' && updateUrl({ url, sourceDir, destDir });
      answers.push(typeof answer === 'string' ? answer : null);
    }
    return answers;
  },
});

/**
 * @param {string} source
 * @param {FileOptions} options
 */
const destinationOf = (source, options) => path.resolve(options.destFile || source);

/**
 * The options for the page in a file, whose folders are the defaults.
 * @param {string} source
 * @param {FileOptions} options
 * @returns {FileOptions}
 */
const withFolders = (source, options) => ({
  ...options,
  baseDir: options.baseDir || path.dirname(source),
  destDir: options.destDir || path.dirname(destinationOf(source, options)),
});

module.exports = { answerersOf, destinationOf, settingsOf, withFolders };
