'use strict';
// Replaces imports by the text that they name, for sheets and pages alike.
const fs = require('node:fs');
const path = require('node:path');
const { isFile, readText } = require('../common/files.js');
const { Expansion } = require('../common/limits.js');
const { errorAt } = require('../../native/text.js');
const { slashed } = require('../common/urls.js');
const { GroundupError } = require('../../native/errors.js');
const { driveSync } = require('../../native/twins.js');

/**
 * @template R
 * @typedef {import('../../native/twins.js').Steps<R>} Steps
 */
/**
 * @typedef {{ file: string, text: string, offset: number }} Place
 * @typedef {{ text: string, from: Place }} Piece
 * @typedef {{ file: string, error: GroundupError }} Problem `file` is the one that could not be put in.
 *
 * @typedef {object} Import
 * @property {import('../../native/scan.js').Range} range
 * @property {string[]} names The first of these that is a file is meant.
 * @property {string} [before]
 * @property {string} [after]
 *
 * @typedef {{ name: 'css' | 'html', importsOf: (text: string) => Steps<Import[]> }} Language
 */

/**
 * The importer's folder as it was written, and then the import's text.
 * @param {string} importer
 * @param {string} name
 */
const beside = (importer, name) => importer.slice(0, slashed(importer).lastIndexOf('/') + 1) + name;

/**
 * @param {{ code: string, message: string }} problem
 * @param {Place} place
 */
function failureAt(problem, { file, text, offset }) {
  const relative = path.relative('.', file);
  return errorAt(problem, { text, offset, file: slashed(relative.startsWith('..') ? path.resolve(file) : relative) });
}

/** Some files with their imports in place. One that is missing, or that closes a cycle, counts as empty. */
class Assembly {
  /** @type {Piece[]} */
  pieces = [];
  /** @type {Set<string>} Each importer before its imports. */
  files = new Set();
  /** @type {Problem[]} */
  problems = [];
  #language;
  #spell;
  #expansion = new Expansion();

  /**
   * @param {Language} language
   * @param {(name: string) => string} [spell] How the text of an import goes into a path.
   */
  constructor(language, spell = (name) => name) {
    this.#language = language;
    this.#spell = spell;
  }

  get text() {
    return this.pieces.map(({ text }) => text).join('');
  }

  /**
   * @param {string | string[]} sources
   * @returns {Steps<this>}
   */
  *add(sources) {
    for (const source of [sources].flat()) yield* this.#include(source, this.#expansion);
    return this;
  }

  /**
   * @param {string} file
   * @param {Expansion} outer
   * @param {Place} [importedAt]
   * @returns {Steps<void>}
   */
  *#include(file, outer, importedAt) {
    const expansion = this.#enter(file, outer, importedAt);
    if (!expansion) return;
    this.files.add(file);
    const text = expansion.grow(readText(file, this.#language.name).text);
    const at = (/** @type {number} */ offset) => ({ file, text, offset });
    let done = 0;
    for (const { range, names, before = '', after = '' } of yield* this.#language.importsOf(text)) {
      const paths = names.map((name) => beside(file, this.#spell(name)));
      const from = at(range.start);
      this.pieces.push({ text: text.slice(done, range.start), from: at(done) }, { text: before, from });
      yield* this.#include([...paths, ...names.filter(path.isAbsolute)].find(isFile) ?? paths[0], expansion, from);
      this.pieces.push({ text: after, from });
      done = range.end;
    }
    this.pieces.push({ text: text.slice(done), from: at(done) });
  }

  /**
   * @param {string} file
   * @param {Expansion} outer
   * @param {Place} [importedAt]
   */
  #enter(file, outer, importedAt) {
    let problem = { code: 'missing-file', message: `cannot find ${file}` };
    try {
      if (isFile(file)) return outer.enter(fs.realpathSync(file));
    } catch (/** @type {any} */ error) {
      if (error.code !== 'cycle') throw error;
      problem = { code: error.code, message: error.message };
    }
    const error = importedAt ? failureAt(problem, importedAt) : new GroundupError({ ...problem, file });
    this.problems.push({ file, error });
    return undefined;
  }
}

/**
 * What some sources import, and what goes wrong on the way.
 * @param {Language} language
 * @param {import('../../../index').DuctTapeSources} sources
 */
const survey = (language, sources) =>
  driveSync(new Assembly(language, (name) => name.replace(/^\.\//, '')).add(sources));

module.exports = { Assembly, survey, beside, failureAt };
