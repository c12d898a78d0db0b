'use strict';
// The entries that work on attributes.
const path = require('node:path');
const { writtenValue } = require('../../native/as-written.js');
const { escapeAttribute, setAttribute } = require('../../native/markup.js');
const { attributeOf, textOf } = require('../../native/scan.js');
const { isLocal, splitUrl } = require('../common/urls.js');
const { spellAttribute } = require('../respell/tags.js');
const { isImplied } = require('./open-elements.js');

/**
 * @typedef {import('./page.js').Step} Step
 * @typedef {import('./entries.js').Entry} Entry
 */

/**
 * @param {import('../../native/scan.js').Element[]} elements
 * @param {Entry} entry
 */
const attributesOf = (elements, { attribute }) =>
  elements.flatMap((element) => attributeOf(element, attribute.toLowerCase()) ?? []);

/**
 * @param {import('../../native/scan.js').Element[]} elements
 * @param {Entry} entry
 * @param {string} filename
 */
function read(elements, entry, filename) {
  return attributesOf(elements, entry).map(({ value }) => {
    if (!entry.isPath || !isLocal(value)) return value;
    const { path: file, query, fragment } = splitUrl(value);
    return path.join(path.dirname(filename), file) + query + fragment;
  });
}

/** @param {Step} step */
function update({ html, elements, entry, edits }) {
  const added = spellAttribute(entry.attribute, entry.content);
  for (const element of elements) {
    const [attribute] = attributesOf([element], entry);
    const { name, tag, attributes } = element;
    const last = attributes.at(-1);
    if (attribute) setAttribute(edits, attribute, entry.content);
    else if (isImplied(element)) edits.insert(tag.start, `<${name}${added}>`);
    else if (!last) edits.insert(tag.start + '<'.length + name.length, added);
    // A last `name=` would take the new attribute for its value.
    else if (html.slice(last.nameRange.end, tag.end).replace(/\s/g, '') === '=>')
      edits.insert(tag.end - 1, `""${added}`);
    else edits.insert(last.range.end, added);
  }
}

/**
 * `prefix` and `suffix`. The value keeps its entities and server tags.
 * @param {Step} step
 */
function extend({ html, elements, entry, edits }) {
  for (const attribute of attributesOf(elements, entry)) {
    const quote = attribute.quote || '"';
    const old = attribute.quote ? textOf(html, attribute.valueRange) : writtenValue(html, attribute);
    const added = escapeAttribute(entry.content, quote);
    // A loose ampersand at the end must not form an entity with the suffix.
    const loose = /&[#\w]*$/.exec(old)?.[0];
    const stem = loose && attribute.value.endsWith(loose) ? old.slice(0, -loose.length) + escapeAttribute(loose) : old;
    const value = entry.kind === 'prefix' ? added + old : stem + added;
    edits.replace({ start: attribute.nameRange.end, end: attribute.range.end }, `=${quote}${value}${quote}`);
  }
}

module.exports = { extend, read, update };
