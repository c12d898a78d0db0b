'use strict';
const fs = require('node:fs');
const path = require('node:path');
const { servedFolders } = require('../options/settings.js');
const { writeAtomically } = require('../common/files.js');
const { GroundupError } = require('../../native/errors.js');
const { callAsync } = require('../../native/call.js');
const { MARK, reportPage } = require('./page.js');

/**
 * @typedef {import('../../../index').BuildOptions & { source: string, target: string }} Options
 * @typedef {import('../../native/jobs').Load} Load
 * @typedef {{ name: string, before: Load, after: Load }} PageLoad
 * @typedef {{ name: string, size: number, sources: { name: string, size: number }[] }} Bundle
 */

/**
 * @param {import('../../../index').BuildResult & { pages: string[], pins: import('../../../index').Diagnostic[], gains: import('../../native/jobs').Gain[] }} result
 * @param {Options} options
 * @returns {Promise<string>} The report's absolute path.
 */
async function writeReport({ files, manifest, pages, pins, gains, base }, options) {
  const { source, report } = options;
  const file = path.resolve(typeof report === 'string' ? report : 'groundup-report.html');
  if (fs.existsSync(file) && !fs.readFileSync(file, 'utf8').includes(MARK)) {
    throw new GroundupError({
      code: 'output-conflict',
      message: `${file} is no report, and would be overwritten`,
      file,
    });
  }
  const sites = servedFolders({ ...options, base });
  const [before, after] = await Promise.all(sites.map((site) => callAsync('weigh', { site, pages })));
  const sizeOf = (/** @type {string} */ name) =>
    fs.statSync(path.join(source, name), { throwIfNoEntry: false })?.size ?? 0;
  const made = new Set(Object.values(manifest));
  const bundles = files
    .filter((output) => made.has(output.path) && /\.(m?js|css)$/i.test(output.path))
    .map(({ path: name, size, sources }) => ({
      name,
      size,
      sources: sources.map((one) => ({ name: one, size: sizeOf(one) })),
    }));
  const loads = pages.map((name, index) => ({ name, before: before[index], after: after[index] }));
  writeAtomically(file, reportPage(path.basename(path.resolve(source)), { bundles, pages: loads, pins, gains }));
  return file;
}

exports.writeReport = writeReport;
