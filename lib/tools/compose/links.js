'use strict';
// Finds and replaces the URLs in elements and sheets.
const { Edits } = require('../../native/edits.js');
const { setAttribute } = require('../../native/markup.js');
const { scanCss, scanSrcset, textOf } = require('../../native/scan.js');

/**
 * @template R
 * @typedef {import('../../native/twins.js').Steps<R>} Steps
 */
/**
 * @typedef {import('../../native/scan.js').Element} Element
 * @typedef {(url: string, isDestination?: boolean) => string} Relink A destination is visited, and not loaded.
 */

const URLS = new Set(['src', 'href', 'xlink:href', 'poster', 'background', 'action', 'formaction', 'data-src']);
const SRCSETS = new Set(['srcset', 'imagesrcset', 'data-srcset']);

/**
 * @param {Element} element
 * @param {string} name
 */
function syntaxOf(element, name) {
  if (URLS.has(name) || (name === 'data' && element.name === 'object')) return 'url';
  return SRCSETS.has(name) ? 'srcset' : name === 'style' ? 'css' : null;
}

/** @param {Element} element */
const mayHaveUrls = (element) =>
  element.name === 'style' || element.attributes.some(({ name }) => syntaxOf(element, name));

/**
 * @param {string} css
 * @param {Relink} relink
 * @param {boolean} [declarations]
 * @returns {Steps<string>}
 */
function* relinkCss(css, relink, declarations = false) {
  const { imports, references } = yield* scanCss(css, { declarations });
  const edits = new Edits();
  for (const { url, range } of [...imports.map(({ reference }) => reference), ...references]) {
    const changed = relink(url);
    if (changed === url) continue;
    const quote = `"'`.includes(css[range.start]) ? css[range.start] : '';
    const escaped = changed.replace(/[\s"'()<\\]/g, (character) => `\\${character.charCodeAt(0).toString(16)} `);
    edits.replace(range, quote + escaped + quote);
  }
  return edits.apply(css);
}

/**
 * @param {string} value
 * @param {Relink} relink
 * @returns {Steps<string>}
 */
function* relinkSrcset(value, relink) {
  const edits = new Edits();
  for (const range of yield* scanSrcset(value)) edits.replace(range, relink(textOf(value, range)));
  return edits.apply(value);
}

/**
 * @param {Edits} edits
 * @param {string} html
 * @param {Element} element
 * @param {Relink} relink
 * @returns {Steps<void>}
 */
function* relinkElement(edits, html, element, relink) {
  for (const attribute of element.attributes) {
    const { name, value } = attribute;
    const syntax = syntaxOf(element, name);
    let changed = value;
    if (syntax === 'url') changed = relink(value, ['a', 'area'].includes(element.name) || name.endsWith('action'));
    else if (syntax === 'srcset') changed = yield* relinkSrcset(value, relink);
    else if (syntax === 'css' && value.includes('(')) changed = yield* relinkCss(value, relink, true);
    if (changed !== value) setAttribute(edits, attribute, changed);
  }
  if (element.name === 'style') edits.replace(element.inner, yield* relinkCss(textOf(html, element.inner), relink));
}

module.exports = { mayHaveUrls, relinkCss, relinkElement };
