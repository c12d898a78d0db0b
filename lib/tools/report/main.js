'use strict';
const fs = require('node:fs');
const path = require('node:path');
const { list } = require('../options/settings.js');
const { writeAtomically } = require('../common/files.js');
const { GroundupError } = require('../../native/errors.js');
const { callAsync } = require('../../native/call.js');
const { MARK, reportPage } = require('./page.js');

/**
 * @typedef {import('../../../index').BuildOptions & { source: string, target: string }} Options
 * @typedef {{ bytes: number, requests: number }} Load
 * @typedef {{ name: string, before: Load, after: Load }} PageLoad
 * @typedef {{ name: string, size: number, sources: { name: string, size: number }[] }} Bundle
 */

/**
 * @param {import('../../native/jobs').Jobs['weigh']['options']} request
 * @returns {Promise<Load[]>}
 */
async function weigh(request) {
  const loads = await callAsync('weigh', request);
  return loads
    .map(({ files }) => Object.values(files))
    .map((sizes) => ({ bytes: sizes.reduce((sum, size) => sum + size, 0), requests: sizes.length }));
}

/**
 * @param {import('../../../index').BuildResult & { pages: string[] }} result
 * @param {Options} options
 * @returns {Promise<string>} The report's absolute path.
 */
async function writeReport(
  { files, manifest, pages, base },
  { source, target, report, searchPaths, prefixes, publicPath },
) {
  const file = path.resolve(typeof report === 'string' ? report : 'groundup-report.html');
  if (fs.existsSync(file) && !fs.readFileSync(file, 'utf8').includes(MARK)) {
    throw new GroundupError({
      code: 'output-conflict',
      message: `${file} is no report, and would be overwritten`,
      file,
    });
  }
  const hosted = publicPath && { [publicPath.replace(/\/?$/, '/')]: '.' };
  const [before, after] = await Promise.all([
    weigh({ folder: source, pages, base, searchPaths: list(searchPaths), prefixes }),
    weigh({ folder: target, pages, base, prefixes: { ...prefixes, ...hosted } }),
  ]);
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
  writeAtomically(file, reportPage(path.basename(path.resolve(source)), bundles, loads));
  return file;
}

exports.writeReport = writeReport;
