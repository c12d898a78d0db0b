'use strict';
// Turns a tree into closures. It evaluates no code and needs nothing of Node, so it runs under any CSP.
const { Errors } = require('../error-kinds.js');
const { Rendering } = require('./rendering.js');
const { ESCAPE_TRANSLATION, ESCAPE_VALUE, PLACES, Scope, called, print, readerOf } = require('./values.js');

/**
 * @typedef {import('../../../types/internal/template-tree').Tree} Tree
 * @typedef {import('../../../types/internal/template-tree').Nodes} Nodes
 * @typedef {import('./rendering.js').Template} Template
 * @typedef {import('../../../types/template').RenderOptions} RenderOptions
 * @typedef {(scope: Scope, rendering: Rendering) => string} Part
 */

const VERSION = 1;
const UNQUOTED = PLACES.indexOf('unquoted');

/**
 * The scope that a tag opens on `name`. With `.` the items of loops stay in sight.
 * @param {string} name
 * @returns {(scope: Scope) => Scope}
 */
function narrowerOf(name) {
  const read = readerOf(name);
  return name === '.' ? (scope) => scope : (scope) => new Scope(read(scope));
}

/**
 * What a loop runs over when its source is no array. Null if the source has no such collection.
 * @param {any} source
 * @param {string} item
 * @returns {unknown[] | null}
 */
function collectionIn(source, item) {
  if (!source) return [];
  if (!Object.hasOwn(source, item)) return null;
  const collection = called(source[item]) || [];
  if (typeof collection !== 'object') return null;
  return Array.isArray(collection) ? collection : Object.values(collection);
}

/** @type {(node: Nodes['value'] | Nodes['partial']) => Part} */
function valueOf({ name, raw, place }) {
  const [read, index] = [readerOf(name), PLACES.indexOf(place)];
  if (raw) return (scope) => print(read(scope));
  return (scope, { leastPlace }) => ESCAPE_VALUE[Math.max(index, leastPlace)](print(read(scope)));
}

/** @type {{ [Type in keyof Nodes]: (node: Nodes[Type], level: number) => Part }} */
const PARTS = {
  value: valueOf,

  if({ name, negated, body }, level) {
    const [read, inside] = [readerOf(name), sequenceOf(body, level)];
    return (scope, rendering) => (!read(scope) === negated ? inside(scope, rendering) : '');
  },

  scope({ name, body }, level) {
    const [narrow, inside] = [narrowerOf(name), sequenceOf(body, level)];
    return (scope, rendering) => inside(narrow(scope), rendering);
  },

  loop({ name, item, counter, at, body }, level) {
    const [read, inside] = [readerOf(name), sequenceOf(body, level)];
    return (scope, rendering) => {
      const source = read(scope);
      const items = Array.isArray(source) ? source : collectionIn(source, item);
      if (!items) throw rendering.blame(new Errors.BadInput('bad iterator', item), at);
      rendering.spend(items.length, at);
      let text = '';
      for (let index = 0, { length } = items; index < length; index += 1) {
        const inner = items === source ? scope.with(item, items[index]) : new Scope(called(items[index]));
        text = rendering.bounded(text + inside(counter ? inner.with(counter, `${index}`) : inner, rendering), at);
      }
      return text;
    };
  },

  partial(node, level) {
    const { name, template, quoted, place, at } = node;
    const [narrow, readName, plain] = [narrowerOf(name), readerOf(template), valueOf(node)];
    const index = PLACES.indexOf(place);
    return (scope, rendering) => {
      const chosen = quoted ? template : print(readName(scope) || '');
      const found = rendering.find(chosen || template);
      if (!found && !quoted && !chosen) return plain(scope, rendering);
      if (!found) throw rendering.blame(new Errors.NotFound('template not found', chosen), at);
      const { leastPlace } = rendering;
      rendering.descend(level, at);
      rendering.leastPlace = Math.max(leastPlace, Math.min(index, UNQUOTED));
      const text = include(found, narrow(scope), rendering);
      rendering.leastPlace = leastPlace;
      rendering.depth -= level;
      return rendering.bounded(text, at) || (place === 'whole' ? '""' : '');
    };
  },

  translation({ place, body }, level) {
    const [codeOf, index] = [sequenceOf(body, level), PLACES.indexOf(place)];
    return (scope, rendering) => {
      const { leastPlace } = rendering;
      rendering.leastPlace = 0;
      const code = codeOf(scope, rendering);
      rendering.leastPlace = leastPlace;
      return ESCAPE_TRANSLATION[Math.max(index, leastPlace)](rendering.translate(code));
    };
  },
};

/**
 * @param {import('../../../types/internal/template-tree').Node[]} nodes
 * @param {number} level The number of blocks around them.
 * @returns {Part}
 */
function sequenceOf(nodes, level) {
  /** @type {Part[]} */
  const parts = [];
  // One text stands before each part, and one after the last.
  const texts = [''];
  for (const node of nodes) {
    if (typeof node === 'string') texts[parts.length] += node;
    else {
      parts.push(PARTS[node.type](/** @type {any} */ (node), level + 1));
      texts.push('');
    }
  }
  return (scope, rendering) => {
    let text = texts[0];
    for (let index = 0; index < parts.length; index += 1) text += parts[index](scope, rendering) + texts[index + 1];
    return text;
  };
}

/** @type {WeakMap<Tree, Part>} */
const programs = new WeakMap();

/** @param {Tree} tree */
function programOf(tree) {
  let program = programs.get(tree);
  if (!program) {
    if (tree.version !== VERSION)
      throw new Errors.BadInput('template format', `${tree.version}, and this runtime reads ${VERSION}`);
    programs.set(tree, (program = sequenceOf(tree.body, 0)));
  }
  return program;
}

/** @type {(template: Template, scope: Scope, rendering: Rendering) => string} */
function include(template, scope, rendering) {
  const { template: outer, tables } = rendering;
  rendering.template = template;
  if (template.templates) rendering.tables = [...tables, template.templates];
  const text = programOf(template.tree)(scope, rendering);
  rendering.template = outer;
  rendering.tables = tables;
  return text;
}

/** @type {(template: Template, data: unknown, rendering: Rendering) => string} */
const render = (template, data, rendering) => include(template, new Scope(called(data)), rendering);

/**
 * The render function of a tree.
 * @param {Tree} tree
 * @param {{ templates?: object, locale?: object }} [defaults]
 * @param {import('../../../types/internal/template-tree').Parse} [parse] Without it, other templates have to be trees already.
 */
function link(tree, { templates, locale } = {}, parse = undefined) {
  programOf(tree);
  const template = { tree, templates };
  /** @type {(data?: unknown, options?: RenderOptions) => string} */
  const renderer = (data, options) =>
    render(template, data, new Rendering([options?.templates], options?.locale ?? locale, parse));
  return Object.assign(renderer, template);
}

module.exports = { VERSION, link, render };
