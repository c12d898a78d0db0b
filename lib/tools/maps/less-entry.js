'use strict';
// The sources of a sheet entry, compiled as one Less text.
const path = require('node:path');
const { isFile, readText } = require('../common/files.js');
const { compileLessSync, problemOf } = require('../sheets/less.js');
const { slashed } = require('../common/urls.js');
const { GroundupError } = require('../../native/errors.js');
const { driveSync } = require('../../native/twins.js');
const { Assembly, failureAt } = require('./imports.js');
const { candidatesFor, less, statementsOf, unquoted } = require('./less-imports.js');
const { slashKeeper } = require('./less-slashes.js');

/** @typedef {import('./imports.js').Piece} Piece */

/** Maps are written for Less 3, which divides outside brackets too. */
const DIALECT = { math: /** @type {const} */ ('always'), plugins: [slashKeeper] };

/**
 * A folder as it goes into a Less string, where its own name might end the string or be taken for a variable.
 * @param {string} folder
 */
const anchorOf = (folder) => `/groundup-folder-${Buffer.from(folder).toString('hex')}/`;

/** @param {string} name That of an import, which may start with an anchor. */
const withoutAnchor = (name) =>
  unquoted(name).replace(/^\/groundup-folder-([\da-f]+)\//, (_, hex) => Buffer.from(hex, 'hex').toString());

/**
 * Puts the folder of its file before each import that Less is going to read.
 * @param {Piece} piece
 * @returns {Piece[]}
 */
function anchored({ text, from }) {
  const folder = `${slashed(path.resolve(path.dirname(from.file)))}/`;
  const at = (/** @type {number} */ offset) => ({ ...from, offset: from.offset + offset });
  const pieces = [];
  let done = 0;
  for (const { name, nameStart, options } of statementsOf(text)) {
    const isRead = options.includes('less') || options.includes('inline');
    if (!isRead && (options.includes('css') || name.endsWith('.css'))) continue;
    if (name.indexOf('@{') < 1 && !candidatesFor(folder + name).some(isFile)) continue;
    pieces.push({ text: text.slice(done, nameStart), from: at(done) }, { text: anchorOf(folder), from: at(nameStart) });
    done = nameStart;
  }
  return [...pieces, { text: text.slice(done), from: at(done) }];
}

/**
 * @param {any} error Less's own. Its index is no use, since Less changes the line ends first.
 * @param {Piece[]} pieces The text that it is in.
 */
function located(error, pieces) {
  const [{ line, column }, problem] = [error, problemOf(error)];
  if (!line) return new GroundupError({ ...problem, file: pieces[0].from.file });
  const lines = textOf(pieces).split(/(?<=\n|\r(?!\n))/, line - 1);
  let offset = lines.join('').length + Math.max(column, 0);
  for (const { text, from } of pieces) {
    if (offset < text.length) return failureAt(problem, { ...from, offset: from.offset + offset });
    offset -= text.length;
  }
  const { from } = pieces[pieces.length - 1];
  return failureAt(problem, { ...from, offset: from.text.length });
}

/** @param {Piece[]} pieces */
const textOf = (pieces) => pieces.map(({ text }) => text).join('');

/**
 * @param {string[]} sources
 * @returns {import('../../native/twins.js').Steps<Assembly>}
 */
function* assemble(sources) {
  const assembly = new Assembly(less);
  for (const source of sources) {
    const last = assembly.pieces.at(-1)?.from;
    // The source before may end in a line comment.
    if (last) assembly.pieces.push({ text: '\n', from: { ...last, offset: last.text.length } });
    yield* assembly.add(source);
  }
  return assembly;
}

/**
 * @param {Assembly} assembly
 * @returns {{ css: string, files: string[] }}
 */
function compileAssembly(assembly) {
  const own = [...assembly.files].map((file) => path.resolve(file));
  if (own.length === 0) return { css: '', files: [] };
  const pieces = assembly.pieces.flatMap(anchored);
  const filename = path.join(path.dirname(own[0]), '(joined sources)');
  const paths = [...new Set(own.map((file) => path.dirname(file)))];
  try {
    const { css, files } = compileLessSync(textOf(pieces), { ...DIALECT, filename, paths, locate: withoutAnchor });
    return { css, files: [...new Set([...own, ...files])] };
  } catch (/** @type {any} */ error) {
    const text = isFile(error.filename ?? '') ? readText(error.filename, 'css').text : undefined;
    const place = text === undefined ? pieces : [{ text, from: { file: error.filename, text, offset: 0 } }];
    throw Object.assign(located(error, place), { files: [...new Set([...own, ...(error.files ?? [])])] });
  }
}

/**
 * Throws a located error, whose `files` are those that were read or looked for.
 * @param {string[]} sources
 * @returns {{ css: string, files: string[] }} `files` are absolute.
 */
function compileEntry(sources) {
  const assembly = driveSync(assemble(sources));
  // The import that closes a cycle is skipped, as a browser and Less itself skip it.
  const problems = assembly.problems.filter(({ error }) => error.code !== 'cycle');
  if (problems.length === 0) return compileAssembly(assembly);
  const files = [...assembly.files, ...problems.map(({ file }) => file)].map((file) => path.resolve(file));
  throw Object.assign(problems[0].error, { files: [...new Set(files)] });
}

module.exports = { DIALECT, assemble, compileAssembly, compileEntry };
