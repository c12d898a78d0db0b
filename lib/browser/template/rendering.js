'use strict';
// What one call of a render function keeps: its templates, its locale, and how far it has gone.
const { GroundupError } = require('../error.js');
const { Errors } = require('../error-kinds.js');
const { called, own, print } = require('./values.js');

/** Blocks, templates and translations inside each other. */
const DEPTH = 1_000;
/** Items of loops, templates and nested translations, in all. */
const PASSES = 10_000_000;
const LENGTH = 256 << 20;

/** @typedef {{ tree: import('../../../types/internal/template-tree').Tree, templates?: object }} Template A render function is one too. */

/** @type {(what: string, limit: number) => GroundupError} */
const exceeded = (what, limit) =>
  new GroundupError({ code: 'limit', message: `${what} is past the limit of ${limit}` });

class Rendering {
  depth = 0;
  passes = 0;
  /** The least escaping that a value gets: more than none in a template that is included inside a tag. */
  leastPlace = 0;
  /** @type {Template | undefined} The one whose tags are being rendered. */
  template = undefined;

  /**
   * @param {(object | null | undefined)[]} tables Templates by name. The first that has a name wins.
   * @param {object | null | undefined} locale
   * @param {import('../../../types/internal/template-tree').Parse} [parse]
   */
  constructor(tables, locale, parse) {
    this.tables = tables;
    this.locale = locale;
    this.parse = parse;
  }

  /**
   * @param {string} name
   * @returns {Template | undefined}
   */
  find(name) {
    for (const table of this.tables) {
      const found = own(table, name);
      if (found == null) continue;
      if (found.tree) return found;
      if (typeof found === 'string' && this.parse) return { tree: this.parse(found) };
      throw new Errors.BadInput(this.parse ? 'template is not text' : 'template is not precompiled', name);
    }
    return undefined;
  }

  /**
   * What to throw for the failure of a tag. A subclass that knows files adds the place.
   * @param {Error} error
   * @param {number} [_at] The offset of the tag in `template`.
   */
  blame(error, _at) {
    return error;
  }

  /**
   * @param {number} passes
   * @param {number} [at]
   */
  spend(passes, at) {
    this.passes += passes;
    if (this.passes > PASSES) throw this.blame(exceeded('the number of items and templates rendered', PASSES), at);
  }

  /**
   * @param {number} levels
   * @param {number} [at]
   */
  descend(levels, at) {
    this.spend(1, at);
    this.depth += levels;
    if (this.depth > DEPTH) throw this.blame(exceeded('the depth of templates and translations', DEPTH), at);
  }

  /**
   * Returns `text`, if it is not too long.
   * @param {string} text
   * @param {number} [at]
   */
  bounded(text, at) {
    if (text.length > LENGTH) throw this.blame(exceeded('the rendered length', LENGTH), at);
    return text;
  }

  /**
   * @param {string} code
   * @returns {string}
   */
  translate(code) {
    const found = called(own(this.locale, code));
    // The code may have come from the data, so what is left of it is never searched for tags.
    if (found === undefined) return code.slice(code.indexOf('.') + 1);
    const text = print(found);
    if (!text.includes('{{#')) return text;
    this.descend(1);
    // The text so far, and then each code that is still open.
    const open = [''];
    for (const piece of text.split(/(\{\{#|\}\})/)) {
      if (piece === '{{#') open.push('');
      else {
        const added = piece === '}}' && open.length > 1 ? this.translate(open.pop() ?? '') : piece;
        open.push(this.bounded(open.pop() + added));
      }
    }
    this.depth -= 1;
    return open.reduce((all, unclosed) => `${all}{{#${unclosed}`);
  }
}

module.exports = { Rendering, exceeded };
