'use strict';
// Works out a page and its bundles in full, so that a failure leaves no file behind.
const path = require('node:path');
const { Edits } = require('../../native/edits.js');
const { readText, writeAtomically } = require('../../tools/common/files.js');
const { Expansion } = require('../../tools/common/limits.js');
const { requirePeer } = require('../../tools/common/peers.js');
const { scanHtml } = require('../../native/scan.js');
const { concatenate } = require('./bundles.js');
const { expand } = require('./expand.js');
const { markedAmong, spellCopy } = require('./tags.js');

/**
 * @typedef {import('../../../types/compat/glob-html').Options} Options
 * @typedef {{ html: string, files: Map<string, Buffer> }} Plan `files` are to be written, by absolute path.
 */

/**
 * @param {import('./expand.js').Page} page
 * @param {Options} options
 * @returns {import('../../native/twins.js').Steps<Plan>}
 */
function* planPage(page, options) {
  const basepath = options.basepath ?? '';
  const settings = { ...options, basepath, outdir: options.outdir ?? basepath, group: options.group ?? 'application' };
  const marked = markedAmong((yield* scanHtml(page.text)).elements);
  const expanded = expand(page, marked, settings);
  const { copies, files } = options.concat
    ? yield* concatenate(page, expanded, settings)
    : { copies: expanded, files: new Map() };
  const [edits, expansion] = [new Edits(), new Expansion()];
  for (const { outer } of marked) edits.remove(outer);
  for (const { element, url } of copies) {
    edits.insert(element.outer.start, expansion.grow(spellCopy(page.text, element, url)));
  }
  const html = edits.apply(page.text);
  if (!(options.tidy ?? true)) return { html, files };
  return { html: requirePeer('js-beautify', 'the option "tidy", which is on by default,').html(html), files };
}

/**
 * @param {string} file
 * @param {Options} options
 * @returns {import('../../native/twins.js').Steps<Plan>}
 */
function* planFile(file, options) {
  const { text, encode } = readText(file, 'html');
  const { output } = options;
  const basepath = options.basepath ?? path.dirname(file);
  const outdir = options.outdir ?? (output ? path.dirname(output) : basepath);
  const plan = yield* planPage({ text, file }, { ...options, basepath, outdir });
  if (output) plan.files.set(path.resolve(output), encode(plan.html));
  return plan;
}

/**
 * @param {Plan} plan
 * @returns {string} The page.
 */
function carryOut({ html, files }) {
  for (const [file, bytes] of files) writeAtomically(file, bytes);
  return html;
}

module.exports = { carryOut, planFile, planPage };
