'use strict';
// Expands the tags of a page. A host decides what its paths mean.
const { Edits } = require('../../native/edits.js');
const { Expansion } = require('../common/limits.js');
const { errorAt } = require('../../native/text.js');
const { GroundupError } = require('../../native/errors.js');
const { displayed } = require('../common/paths.js');
const { CONTENT, argumentOf, define, inHandlingOrder, scanTags } = require('./tags.js');

/**
 * `holders` are the file being compiled, and then the template that has the tag, if one does.
 * @typedef {object} Host
 * @property {Record<string, unknown>} namespace
 * @property {(written: string, holders: string[]) => { file: string, text: string }} load Throws a GroundupError.
 * @property {(written: string, holders: string[]) => string} urlOf
 *
 * @typedef {{ file: string, text: string, chain: string[], expansion: Expansion }} Source
 * @typedef {{ source: Source, edits: Edits, slot: number }} Layer A page, or a template round it.
 */

const BOM = '\uFEFF';

/** @param {string} text */
const withoutBom = (text) => (text.startsWith(BOM) ? text.slice(1) : text);

/**
 * @param {{ file: string, text: string }} loaded
 * @param {Pick<Source, 'chain' | 'expansion'>} outer
 * @returns {Source}
 */
function sourceOf({ file, text }, outer) {
  const name = displayed(file);
  const expansion = outer.expansion.enter(name);
  return { file, text: expansion.grow(text), chain: [...outer.chain, name], expansion };
}

/** One page or import, with its templates. */
class Composition {
  /** @type {Layer[]} From the inside out. */
  #layers = [];
  #page;
  #host;

  /**
   * @param {Source} page
   * @param {Host} host
   */
  constructor(page, host) {
    this.#page = page;
    this.#host = host;
  }

  text() {
    this.#handle(this.#page, -1);
    const [page, ...templates] = this.#layers;
    let text = withoutBom(page.edits.apply(page.source.text));
    for (const { source, edits, slot } of templates) {
      if (slot >= 0) edits.replace({ start: slot, end: slot + CONTENT.length }, text);
      text = withoutBom(edits.apply(source.text));
    }
    // It says how a document is encoded only at the very start.
    return this.#layers.some(({ source }) => source.text.startsWith(BOM)) ? BOM + text : text;
  }

  /**
   * @param {Source} source
   * @param {number} slot Where the layers so far go in it, or -1.
   */
  #handle(source, slot) {
    const edits = new Edits();
    this.#layers.push({ source, edits, slot });
    for (const tag of inHandlingOrder(scanTags(source.text))) edits.replace(tag, this.#replacement(tag, source));
  }

  /**
   * @param {import('./tags.js').Tag} tag
   * @param {Source} source
   * @returns {string}
   */
  #replacement({ kind, written, start }, source) {
    if (kind === 'var') return this.#withValues(written, source);
    if (kind === 'namespace') {
      define(this.#host.namespace, argumentOf(written));
      return '';
    }
    const holders = [...new Set([this.#page.file, source.file])];
    const target = this.#withValues(argumentOf(written), source);
    if (kind === 'url' || kind === 'asset')
      return target.includes('#var(') ? written : source.expansion.grow(this.#host.urlOf(target, holders));
    const part = this.#pullIn(target, holders, source, start);
    if (kind === 'import') return withoutBom(new Composition(part, this.#host).text());
    this.#handle(part, part.text.indexOf(CONTENT));
    return '';
  }

  /**
   * @param {string} text
   * @param {Source} source
   */
  #withValues(text, { expansion }) {
    const { namespace } = this.#host;
    const edits = new Edits();
    for (const tag of scanTags(text)) {
      const key = argumentOf(tag.written);
      if (tag.kind !== 'var' || !Object.hasOwn(namespace, key)) continue;
      const value = namespace[key];
      edits.replace(tag, expansion.grow(String(typeof value === 'function' ? value(tag.written) : value)));
    }
    return edits.apply(text);
  }

  /**
   * @param {string} target
   * @param {string[]} holders
   * @param {Source} source
   * @param {number} offset Of the tag, which takes the blame.
   */
  #pullIn(target, holders, source, offset) {
    try {
      return sourceOf(this.#host.load(target, holders), source);
    } catch (error) {
      if (!(error instanceof GroundupError)) throw error;
      const { code, hint } = error;
      const chain = code === 'cycle' || code === 'limit' ? '' : ` (${[...source.chain, target].join(' -> ')})`;
      const problem = { code, message: error.message + chain, hint: hint ?? undefined };
      throw errorAt(problem, { text: source.text, offset, file: displayed(source.file) });
    }
  }
}

/**
 * @param {{ file: string, text: string }} page
 * @param {Host} host
 */
const expand = (page, host) => new Composition(sourceOf(page, { chain: [], expansion: new Expansion() }), host).text();

module.exports = { BOM, expand };
