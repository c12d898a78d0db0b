'use strict';
// `collectCSS` and `collectCssInFile`, for options that are checked or need not be.
const { call } = require('../../../native/call.js');
const { answerersOf, destinationOf, settingsOf, withFolders } = require('./settings.js');

/**
 * @template R
 * @typedef {import('../../../native/twins.js').Steps<R>} Steps
 */
/** @typedef {import('../../../../types/collect-css').CollectCssResult} Result */

/**
 * @param {string} html
 * @param {import('../../../native/jobs').MissingSheet[]} warnings
 * @returns {Result}
 */
function resultOf(html, warnings) {
  for (const warning of warnings) {
    const { message } = warning;
    Object.defineProperty(warning, 'toString', { value: () => message });
  }
  return { error: null, result: html, warning: warnings.length > 0 ? warnings : null };
}

/**
 * @template R
 * @param {R} result
 * @param {{ callback?: (error: null, result: R) => void }} options
 */
function announce(result, { callback }) {
  if (typeof callback === 'function') callback(null, result);
  return result;
}

/**
 * @param {string | Uint8Array} html
 * @param {[source: string, destination: string] | null} files
 * @param {import('./settings.js').Options} options
 * @returns {Steps<Result>}
 */
function* collect(html, files, options) {
  const job = { settings: settingsOf(options), files };
  const { text, sources, warnings } = yield* call('collectCss', job, html, answerersOf(options));
  // A job of its own waits behind the calls that began with this one, which may still need the same sources.
  if (options.removeSourceFile) yield* call('removeSheets', sources);
  return resultOf(text, warnings);
}

/**
 * @param {string | Uint8Array} html
 * @param {import('../../../../types/collect-css').CollectCssOptions} options
 * @returns {Steps<Result>}
 */
function* collectInText(html, options) {
  return announce(yield* collect(typeof html === 'string' ? html : Buffer.from(html), null, options), options);
}

/**
 * @param {string} source
 * @param {import('./settings.js').FileOptions} options
 * @returns {Steps<import('../../../../types/collect-css').CollectCssInFileResult>}
 */
function* collectInFile(source, options) {
  const file = destinationOf(source, options);
  return announce({ ...(yield* collect('', [source, file], withFolders(source, options))), file }, options);
}

module.exports = { announce, collectInFile, collectInText, resultOf };
