'use strict';
// Carries out plans on the disk.
const fs = require('node:fs');
const path = require('node:path');
const { realPath } = require('../common/paths.js');
const { readBytes, writeAtomically } = require('../common/files.js');
const { planPage } = require('./plan.js');

/**
 * @template R
 * @typedef {import('../../native/twins.js').Steps<R>} Steps
 */
/**
 * @typedef {import('../../../types/collect-css').CollectCssInFileOptions} FileOptions
 * @typedef {import('./plan.js').Plan & { removeSources: boolean, page?: { file: string, bytes: Buffer } }} Work
 */

/**
 * @param {string} source
 * @param {FileOptions} options
 */
const destinationOf = (source, options) => path.resolve(options.destFile || source);

/**
 * @param {string} source
 * @param {FileOptions} options
 * @param {import('./plan.js').Claim} [claim]
 * @returns {Steps<Required<Work> & { isChanged: boolean }>}
 */
function* planFile(source, options, claim) {
  const [original, file] = [readBytes(source), destinationOf(source, options)];
  const folders = { baseDir: options.baseDir || path.dirname(source), destDir: options.destDir || path.dirname(file) };
  const plan = yield* planPage(original, { ...options, ...folders }, claim);
  const bytes = plan.encode(plan.html);
  const removeSources = Boolean(options.removeSourceFile);
  return { ...plan, removeSources, page: { file, bytes }, isChanged: !bytes.equals(original) };
}

/**
 * Sources go last, so that a failure loses no rules, and a file that is written or still linked to never goes.
 * @param {Work[]} works
 */
function carryOut(works) {
  for (const { sheets, page } of works) {
    for (const [file, text] of sheets) writeAtomically(file, text);
    if (page) writeAtomically(page.file, page.bytes);
  }
  const unlinked = works.flatMap((work) => (work.removeSources ? work.unlinked : []));
  if (unlinked.length === 0) return;

  const needed = new Set(works.flatMap(({ sheets, kept }) => [...sheets.keys(), ...kept]).map(realPath));
  for (const file of unlinked) if (!needed.has(realPath(file))) fs.rmSync(file, { force: true });
}

/** @param {import('./plan.js').Plan} plan */
const resultOf = ({ html, warnings }) => ({
  error: null,
  result: html,
  warning: warnings.length > 0 ? warnings : null,
});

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
 * @param {import('../../../types/collect-css').CollectCssOptions} options
 * @returns {Steps<import('../../../types/collect-css').CollectCssResult>}
 */
function* collectInText(html, options) {
  const plan = yield* planPage(typeof html === 'string' ? html : Buffer.from(html), options);
  carryOut([{ ...plan, removeSources: Boolean(options.removeSourceFile) }]);
  return announce(resultOf(plan), options);
}

/**
 * @param {string} source
 * @param {FileOptions} options
 * @returns {Steps<import('../../../types/collect-css').CollectCssInFileResult>}
 */
function* collectInFile(source, options) {
  const work = yield* planFile(source, options);
  carryOut([work]);
  return announce({ ...resultOf(work), file: work.page.file }, options);
}

module.exports = { announce, carryOut, collectInFile, collectInText, destinationOf, planFile, resultOf };
