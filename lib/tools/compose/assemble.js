'use strict';
// Puts each head together from its contributors.
const fs = require('node:fs');
const path = require('node:path');
const { isFile, readText } = require('../common/files.js');
const { Expansion } = require('../common/limits.js');
const { textOf } = require('../../native/scan.js');
const { call } = require('../../native/call.js');
const { GroundupError } = require('../../native/errors.js');
const { missingEndTags } = require('./end-tags.js');
const { isOnForeignDrive, locateReference, shown } = require('./paths.js');
const { warning } = require('./problems.js');
const { describeQuery, findAll } = require('./query.js');

/**
 * @template R
 * @typedef {import('../../native/twins.js').Steps<R>} Steps
 */
/**
 * @typedef {import('./mappings-file.js').Mapping} Mapping
 * @typedef {import('./mappings-file.js').Reference} Reference
 * @typedef {{ file: string, html: string, encode: (text: string) => Buffer, sources: Set<string> }} Part
 */

/** @param {Mapping[]} mappings */
function refuseCycles(mappings) {
  const cleared = new Set();
  /** @type {(key: string, outer: Expansion) => void} */
  const visit = (key, outer) => {
    if (cleared.has(key)) return;
    const inner = outer.enter(key);
    for (const { consumer, contributor } of mappings) if (consumer === key) visit(contributor, inner);
    cleared.add(key);
  };
  for (const { consumer } of mappings) visit(consumer, new Expansion());
}

/** @param {import('./mappings-file.js').Project} project */
function checkProject({ references, mappings }) {
  const keys = references.map(({ key }) => key);
  const repeated = keys.find((key, index) => keys.indexOf(key) < index);
  if (repeated) throw new GroundupError({ code: 'output-conflict', message: `two references are named "${repeated}"` });
  for (const { key, consumer, contributor } of mappings) {
    const unknown = [consumer, contributor].find((name) => !keys.includes(name));
    if (unknown === undefined) continue;
    const message = `there is no reference "${unknown}", which mapping "${key}" needs: ${consumer} -> ${contributor}`;
    throw new GroundupError({ code: 'unknown-key', message });
  }
  refuseCycles(mappings);
}

/**
 * Letter case does not count, as in a Windows folder.
 * @type {(a: string, b: string) => number}
 */
const byName = (a, b) => +(a.toUpperCase() > b.toUpperCase()) - +(a.toUpperCase() < b.toUpperCase());

class Assembly {
  /** @type {Map<string, Part[]>} */
  #built = new Map();
  /** @type {Set<string>} Every file that was read. */
  sources = new Set();

  /**
   * @param {import('./mappings-file.js').Project} project
   * @param {{ cwd: string, warnings: import('../../../index').Diagnostic[], origins?: import('./origins.js').Origins }} context
   */
  constructor(project, context) {
    checkProject(project);
    this.project = project;
    this.context = context;
  }

  /** @returns {Steps<(Part & { name: string })[]>} Each with its name in the output folder. */
  *heads() {
    const pages = [];
    for (const { key, type } of this.project.references) {
      if (this.project.mappings.some(({ contributor }) => contributor === key)) continue;
      for (const part of yield* this.#partsOf([key], new Expansion()))
        pages.push({ ...part, name: type === 'folder' ? `${key}/${path.basename(part.file)}` : `${key}.html` });
    }
    return pages;
  }

  /**
   * @param {Reference} reference
   * @param {string[]} chain
   */
  #filesOf({ key, path: written, type, reverse }, chain) {
    const { cwd, warnings } = this.context;
    const place = locateReference(cwd, written);
    const exists = type === 'file' ? isFile(place) : fs.existsSync(place) && fs.statSync(place).isDirectory();
    if (!exists) {
      const message = `cannot find the ${type} ${written} of "${key}": ${chain.join(' -> ')}`;
      throw new GroundupError({ code: 'missing-file', message, file: shown(cwd, place) });
    }
    if (isOnForeignDrive(written))
      warnings.push(warning('missing-file', `${written} is read from ${shown(cwd, place)}`, shown(cwd, place)));
    if (type === 'file') return [place];
    const names = fs.readdirSync(place).sort().sort(byName);
    const files = names.map((name) => path.join(place, name)).filter((file) => /\.html$/i.test(file) && isFile(file));
    if (!files.length) warnings.push(warning('empty-folder', `the folder of "${key}" has no .html files`, written));
    return reverse ? files.reverse() : files;
  }

  /**
   * @param {string[]} chain The keys from a head down to the wanted reference.
   * @param {Expansion} outer
   * @returns {Steps<Part[]>}
   */
  *#partsOf(chain, outer) {
    const key = chain[chain.length - 1];
    const known = this.#built.get(key);
    if (known) return known;
    const expansion = outer.enter(key);
    const reference = /** @type {Reference} */ (this.project.references.find((other) => other.key === key));
    /** @type {Part[]} */
    const parts = [];
    for (const file of this.#filesOf(reference, chain)) {
      const { text, encode } = readText(file, 'html');
      const html = this.context.origins ? yield* this.context.origins.mark(text, file) : text;
      parts.push({ file, html, encode, sources: new Set([file]) });
      this.sources.add(file);
    }
    for (const mapping of this.project.mappings.filter(({ consumer }) => consumer === key)) {
      const inner = [...chain, mapping.contributor];
      const contributors = yield* this.#partsOf(inner, expansion);
      let text = '';
      for (const part of contributors) {
        const element = yield* this.#match(part, mapping, 'contributor', inner);
        text += textOf(part.html, mapping.unpack ? element.inner : element.outer);
        text += yield* missingEndTags(part.html, element, mapping.unpack);
      }
      for (const part of parts) {
        const element = yield* this.#match(part, mapping, 'consumer', inner);
        const slot = { at: element.tag.start, text: expansion.grow(text) };
        part.html = (yield* call('fillSlots', { fillings: [{ ...slot, mode: 'append' }] }, part.html)).text;
        for (const { sources } of contributors) for (const source of sources) part.sources.add(source);
      }
    }
    this.#built.set(key, parts);
    return parts;
  }

  /**
   * @param {Part} part
   * @param {Mapping} mapping
   * @param {'consumer' | 'contributor'} role
   * @param {string[]} chain
   * @returns {Steps<import('../../native/scan.js').Element>}
   */
  *#match(part, mapping, role, chain) {
    const query = mapping[`${role}Query`];
    const found = yield* findAll(part.html, query);
    if (found.length === 1 && !(role === 'consumer' && found[0].isVoid)) return found[0];
    const problem =
      found.length === 1 ? `<${found[0].name}>, which can have no content` : `${found.length} elements, not 1`;
    const subject = `${describeQuery(query)} of mapping "${mapping.key}" in the ${role} "${mapping[role]}"`;
    const message = `${subject} matches ${problem}: ${chain.join(' -> ')}`;
    throw new GroundupError({ code: 'no-single-match', message, file: shown(this.context.cwd, part.file) });
  }
}

module.exports = { Assembly, checkProject };
