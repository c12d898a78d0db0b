'use strict';
const path = require('node:path');
const { flattenCss } = require('../../native/code.js');
const { isFile, readText } = require('../../tools/common/files.js');
const { isRemote, pathOf } = require('../../tools/common/urls.js');
const { GroundupError } = require('../../native/errors.js');
const { runsOf } = require('./modules.js');

/**
 * @template R
 * @typedef {import('../../native/twins.js').Steps<R>} Steps
 */
/**
 * @typedef {import('./blocks.js').Block} Block
 * @typedef {import('./blocks.js').Entry} Entry
 * @typedef {import('./stages.js').Site} Site
 * @typedef {{ name: string, file: string, text: string }} Part
 */

/**
 * A remote file cannot be joined, and a link with attributes would lose them.
 * @param {Entry} entry
 */
const canJoin = ({ url, attributes = {} }) => !isRemote(url) && Object.keys(attributes).length === 0;

/**
 * @param {Site} site
 * @param {Block} block
 * @param {Entry} entry
 */
const fileOf = ({ folders }, { folder }, { url }) =>
  path.join(folders.www, url.startsWith('/') ? '' : folder, pathOf(url));

/** @param {Part} part */
const scriptPart = ({ name, text }) => `//*${name}*//\n${text}\n;\n`;

/** @param {Part} part */
const sheetPart = ({ name, text }) => `/*${name}*/\n${text}\n`;

/**
 * The first line says where each part starts, so that a server can compile them one by one.
 * @param {Part[]} parts
 * @param {(part: Part) => string} spell
 */
function indexed(parts, spell) {
  const texts = parts.map(spell);
  let line = 0;
  const index = parts.map(({ name }, position) => {
    const start = line;
    line += texts[position].split('\n').length - 1;
    return `${JSON.stringify(name)}: ${start}`;
  });
  return `{${index.join(',')}}\n${texts.join('')}`;
}

/**
 * There are several texts only where an `@import` has to start a sheet.
 * @param {Site} site
 * @param {Block} block
 * @param {Entry[]} run
 * @param {'.js' | '.css'} extension
 * @returns {Steps<{ ending: string, texts: string[] }>}
 */
function* join(site, block, run, extension) {
  const parts = run.flatMap((entry) => {
    const file = fileOf(site, block, entry);
    if (isFile(file))
      return { name: entry.name ?? entry.url, file, text: readText(file, extension === '.css' ? 'css' : 'other').text };
    site.warn(`Not found: ${file}`);
    return [];
  });
  if (run.some(({ url }) => path.extname(pathOf(url)) !== extension)) {
    return { ending: '.bundle', texts: [indexed(parts, extension === '.js' ? scriptPart : sheetPart)] };
  }
  if (extension === '.js' || parts.length === 0) return { ending: extension, texts: [parts.map(scriptPart).join('')] };
  const sheets = parts.map(({ file, text }) => /** @type {[string, string]} */ ([file, text]));
  const flat = yield* flattenCss(sheets, path.join(site.folders.www, block.folder));
  for (const { message } of flat.warnings) site.warn(message);
  return { ending: extension, texts: flat.parts };
}

/**
 * Joins the files of each block. An entry that cannot be joined keeps its place, and those after it go to `ID-2`.
 * @param {Site} site
 * @param {Block[]} blocks
 * @param {'.js' | '.css'} extension
 * @returns {Steps<Block[]>}
 */
function* concatenate(site, blocks, extension) {
  const sources = new Set(blocks.flatMap((block) => block.entries.map((entry) => fileOf(site, block, entry))));
  const joined = [];
  for (const block of blocks) {
    if (!block.id) continue;
    const entries = [];
    let count = 0;
    for (const run of block.entries.length > 0 ? runsOf(block.entries, canJoin) : [[]]) {
      if (!run.every(canJoin)) {
        entries.push(...run);
        continue;
      }
      const { ending, texts } = yield* join(site, block, run, extension);
      const stem = block.id.endsWith(ending) ? block.id.slice(0, -ending.length) : block.id;
      for (const text of texts) {
        const url = path.posix.join('/', block.folder, stem + (++count > 1 ? `-${count}` : '') + ending);
        const file = path.join(site.folders.www, url);
        if (sources.has(file)) {
          const message = `the block "${block.id}" would overwrite its source ${file}`;
          throw new GroundupError({ code: 'output-conflict', message, file, hint: 'Give the block another id.' });
        }
        site.write(file, text);
        entries.push({ url });
      }
    }
    joined.push({ ...block, entries });
  }
  return joined;
}

exports.concatenate = concatenate;
