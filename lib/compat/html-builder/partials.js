'use strict';
// Makes the partials of a recipe in order, and writes the pages among them.
const path = require('node:path');
const { Expansion } = require('../../tools/common/limits.js');
const { requirePeer } = require('../../tools/common/peers.js');
const { attributeOf, scanHtml, textOf } = require('../../native/scan.js');
const { call } = require('../../native/call.js');
const { driveSync } = require('../../native/twins.js');
const { blockTags } = require('./blocks.js');
const { listOf } = require('./recipe.js');
const { menu, slideShow } = require('./widgets.js');

/**
 * @template R
 * @typedef {import('../../native/twins.js').Steps<R>} Steps
 */
/**
 * @typedef {import('./stages.js').Site & { store: import('./store.js').Store, stamps: import('./stamps.js').Stamps }} Context
 */

/**
 * @param {string} name
 * @param {object} attributes
 */
function voidTag(name, attributes) {
  const spelled = Object.entries(attributes).map(([key, value]) => ` ${key}='${value}'`);
  return `<${name}${spelled.join('')}/>`;
}

/**
 * @param {string} html
 * @param {Map<string, string>} slots
 * @param {Expansion} expansion
 * @returns {Steps<string>}
 */
function* fill(html, slots, expansion) {
  /** @type {import('../../native/jobs').Filling[]} */
  const fillings = [];
  for (const element of (yield* scanHtml(html)).elements) {
    const marker = element.attributes.find(({ quote, value }) => quote && slots.has(value));
    let text = marker && slots.get(marker.value);
    // Client-side templates are markup too, though a parser sees only text.
    if (!marker && element.name === 'script' && /template|html/.test(attributeOf(element, 'type')?.value ?? '')) {
      const inside = expansion.enter(`a script in ${html.length} characters of markup`);
      if (!element.selfClosing) text = yield* fill(textOf(html, element.inner), slots, inside);
    }
    if (text !== undefined) fillings.push({ at: element.tag.start, text: expansion.grow(text), mode: 'replace' });
  }
  return fillings.length > 0 ? (yield* call('fillSlots', { fillings }, html)).text : html;
}

/** @param {string} html */
function prettyPrint(html) {
  const beautify = requirePeer('js-beautify', 'the option "prettyPrintHtml"');
  // It takes the first line's indent as the margin of all.
  return beautify.html(`  ${html.trimStart()}`, { indent_size: 4, indent_inner_html: true, extra_liners: [] });
}

/**
 * @param {Context} context
 * @param {import('../../../types/compat/html-builder').Template} template
 * @returns {Steps<string>}
 */
function* render({ recipe, folders, store, stamps, write, log }, template) {
  const { src, out, mapping, partialsDir, root = folders.root, pathOut = folders.out } = template;
  const { tagIdPostfix = recipe.tagIdPostfix || '--', prettyPrintHtml = recipe.prettyPrintHtml } = template;
  log(src ?? `the template ${template.id ?? out} has no src`);
  if (!src) return '';
  const { text, encode } = yield* store.resolve(src, partialsDir);
  const expansion = new Expansion().enter(src);
  const slots = new Map();
  for (const [slot, names] of Object.entries(mapping ?? {})) {
    const texts = [];
    for (const name of listOf(names)) texts.push(expansion.grow(yield* store.text(name, partialsDir)));
    if (texts.length > 0) slots.set(slot + tagIdPostfix, texts.join(''));
  }
  const filled = slots.size > 0 ? yield* fill(text, slots, expansion) : text;
  const html = prettyPrintHtml ? prettyPrint(filled) : filled;
  if (out) {
    const page = yield* stamps.page(html);
    write(path.join(root, pathOut, out), encode?.(page) ?? page);
  }
  return html;
}

/**
 * @param {Context} context
 * @param {{ showhide: string, partialsDir?: string }} template
 * @param {number} number
 * @returns {Steps<string>}
 */
function* showHide({ store }, { showhide, partialsDir }, number) {
  const wrapper = yield* store.text('html/showhide', partialsDir);
  const content = yield* store.text(showhide, partialsDir);
  return wrapper.replaceAll('uniqueid', `showhide${number}`).replace('inserthere', () => content);
}

/**
 * @param {Context} context
 * @param {Record<string, any>} partials With the blocks as `blocks.js` lists them.
 * @returns {Steps<void>}
 */
function* makePartials(context, { ids, images, ...kinds }) {
  const { store, stamps } = context;
  store.stored.set('script', '\n<script type="text/javascript" src="bla"></script>');
  store.stored.set('link', '\n<link rel="stylesheet" type="text/css" href="">');
  // Late, since it stamps views that earlier templates write.
  store.stored.set('cachify', () => driveSync(stamps.script()));
  for (const [name, value] of Object.entries(ids ?? {})) store.stored.set(name, value);
  for (const [name, src] of Object.entries(images ?? {})) store.stored.set(name, voidTag('img', { src }));

  let wrappers = 0;
  for (const [kind, definitions] of Object.entries(kinds)) {
    for (const definition of listOf(definitions)) {
      let text = '';
      if (kind === 'metaBlock')
        text = `${listOf(definition.tags)
          .map((tag) => voidTag('meta', tag))
          .join('')}\n`;
      else if (kind === 'linkBlock') text = yield* blockTags(context, definition, 'link');
      else if (kind === 'scriptBlock') text = yield* blockTags(context, definition, 'script');
      else if (kind === 'menu') text = menu(definition);
      else if (kind === 'slideShow') text = slideShow(definition, stamps);
      else if (kind === 'template' && definition.showhide) text = yield* showHide(context, definition, ++wrappers);
      else if (kind === 'template') text = yield* render(context, definition);
      if (definition.id) store.stored.set(definition.id, text);
    }
  }
}

exports.makePartials = makePartials;
