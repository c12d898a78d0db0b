'use strict';
// The table that ends a build.
const path = require('node:path');
const { formatSize } = require('../tools/common/terminal.js');
const { callAsync } = require('../native/call.js');

/** @typedef {import('../../index').OutputFile} OutputFile */

/** Beyond this much of one kind, gzip would take longer than the build, so its ratio is taken from a sample. */
const GZIP_BUDGET = { bytes: 4 << 20, files: 2000 };
/** @type {Record<string, string>} */
const KINDS = { '.js': 'Scripts', '.mjs': 'Scripts', '.css': 'Styles' };

/** What the `images` option makes smaller. */
const IMAGE = /\.(png|jpe?g)$/i;

/** @param {number[]} numbers */
const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);

/**
 * @param {OutputFile[]} files
 * @param {string} target
 */
async function gzippedSize(files, target) {
  const total = sum(files.map((file) => file.size));
  const excess = Math.max(total / GZIP_BUDGET.bytes, files.length / GZIP_BUDGET.files);
  const stride = files.length < 100 ? 1 : Math.ceil(excess);
  const sample = files.filter((_, index) => index % stride === 0);
  const gzipped = await callAsync('gzippedSize', { folder: target, names: sample.map((file) => file.path) });
  if (stride === 1) return formatSize(gzipped);
  return `~${formatSize(Math.round((gzipped * total) / (sum(sample.map((file) => file.size)) || 1)))}`;
}

/**
 * @param {import('../../index').BuildResult} result
 * @param {{ source: string, target: string }} folders
 * @returns {Promise<string[]>} The lines, the heading first.
 */
async function sizeTable({ files, manifest }, { source, target }) {
  const names = files.flatMap((file) => file.sources);
  const sizes = await callAsync('sizes', { folder: source, names });
  const sourceSizes = new Map();
  names.forEach((name, index) => sourceSizes.set(name, sizes[index]));
  const sizeOf = (/** @type {string} */ name) => sourceSizes.get(name) ?? 0;
  const assets = new Set(Object.values(manifest));
  /** @param {OutputFile} file */
  const kindOf = ({ path: name, size, sources }) => {
    const isMade = sources.length > 1 || (sources.length === 1 && size !== sizeOf(sources[0]));
    if (assets.has(name) || (isMade && path.extname(name).toLowerCase() in KINDS))
      return KINDS[path.extname(name).toLowerCase()] ?? 'Other';
    const isPage = /\.html?$/i.test(name) || (!IMAGE.test(name) && sources[0] === name && size !== sizeOf(name));
    return isPage ? 'Pages' : 'Other';
  };
  const kinds = files.map(kindOf);
  const rows = [['', 'Files', 'Before', 'After', 'Gzipped']];
  for (const kind of ['Pages', 'Styles', 'Scripts', 'Other']) {
    const group = files.filter((_, index) => kinds[index] === kind);
    const after = sum(group.map((file) => file.size));
    const sizeBefore = (/** @type {OutputFile} */ file) => sum(file.sources.map(sizeOf)) || file.size;
    const before = sum(group.map(sizeBefore));
    const gzipped = kind === 'Other' ? '' : await gzippedSize(group, target);
    if (group.length) rows.push([kind, String(group.length), formatSize(before), formatSize(after), gzipped]);
  }
  return rows.map(([kind, ...cells]) => (kind.padEnd(8) + cells.map((cell) => cell.padStart(11)).join('')).trimEnd());
}

module.exports = { sizeTable };
