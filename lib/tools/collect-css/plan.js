'use strict';
// Works out the new page and its sheets, and writes nothing.
const path = require('node:path');
const { Edits } = require('../../native/edits.js');
const { Expansion } = require('../common/limits.js');
const { embedStyle } = require('../../native/markup.js');
const { attributeOf } = require('../../native/scan.js');
const { slashed } = require('../common/urls.js');
const { respellTag, spellAttribute } = require('../respell/tags.js');
const { merge } = require('./merge.js');
const { piecesOf } = require('./pieces.js');
const { notFound, select } = require('./select.js');
const { decodeAs, settingsOf } = require('./settings.js');

/**
 * @template R
 * @typedef {import('../../native/twins.js').Steps<R>} Steps
 */
/**
 * @typedef {import('../../native/scan.js').Element} Element
 * @typedef {import('./merge.js').Sheet} Sheet
 * @typedef {(file: string, text: string) => string} Claim Gives the path that a sheet gets, for the one that it wants.
 *
 * @typedef {object} Plan
 * @property {string} html
 * @property {(html: string) => Buffer} encode Stores a text as the page was stored.
 * @property {Map<string, string>} sheets By absolute path.
 * @property {string[]} unlinked The files that the page no longer links to.
 * @property {Set<string>} kept The files that it still links to.
 * @property {import('./select.js').Warning[]} warnings
 */

/**
 * What a new tag takes over, so that its rules apply where they did.
 * @param {Element} element
 * @param {Sheet} sheet
 */
function inherited(element, { media }) {
  const nonce = attributeOf(element, 'nonce')?.value;
  return (media ? spellAttribute('media', media) : '') + (nonce ? spellAttribute('nonce', nonce) : '');
}

/**
 * @param {string} html
 * @param {import('./select.js').Item} item A link.
 * @param {Sheet} sheet
 * @param {string} href
 */
function reusedLink(html, item, sheet, href) {
  // The browser would refuse the merged sheet for not having the old hash.
  const changes = new Map(Object.entries({ href, integrity: null }));
  if (item.media !== sheet.media) changes.set('media', sheet.media || null);
  return respellTag(html, item.element, changes, '');
}

/**
 * A sheet that declares no encoding is read in that of its page.
 * @param {Sheet} sheet
 * @param {boolean} isLegacyPage
 */
function declared({ text, hasOwnEncoding }, isLegacyPage) {
  const isAscii = Buffer.byteLength(text) === text.length;
  return isAscii || !(hasOwnEncoding || isLegacyPage) ? text : `@charset "UTF-8";\n${text}`;
}

/**
 * A page stores what its encoding lacks as entities, and a `style` element does not decode those.
 * @param {string} css
 */
function asAscii(css) {
  let [text, isEscaped] = ['', false];
  for (const character of css) {
    const code = Number(character.codePointAt(0));
    text += code < 0x80 ? character : `${isEscaped ? '' : '\\'}${code.toString(16)} `;
    isEscaped = !isEscaped && character === '\\';
  }
  return text;
}

/**
 * @param {string | Buffer} page
 * @param {import('./settings.js').Options} options
 * @param {Claim} [claim]
 * @returns {Steps<Plan>}
 */
function* planPage(page, options, claim = (file) => file) {
  const settings = settingsOf(options);
  const { text: html, encode } =
    typeof page === 'string' ? { text: page, encode: Buffer.from } : decodeAs(page, 'html', settings.encoding);
  const isLegacyPage = !encode('é').includes('é');
  const { groups, empty, kept, warnings } = yield* select(html, settings);

  const expansion = new Expansion();
  const merged = [];
  for (const items of groups) {
    const pieces = [];
    for (const item of items) if (item.text) pieces.push(...(yield* piecesOf(item, settings)));
    for (const { item, text, missing } of pieces) {
      expansion.grow(text);
      if (settings.warnNotFound) warnings.push(...missing.map((one) => notFound(html, item.element, one)));
    }
    merged.push(yield* merge(pieces, settings));
  }

  const edits = new Edits();
  /** @type {Plan['sheets']} */
  const sheets = new Map();
  const isNumbered = merged.length > 1 || merged[0]?.length > 1;
  let number = 0;
  for (const [index, [first, ...others]] of groups.entries()) {
    const tags = [];
    for (const sheet of merged[index]) {
      const attributes = inherited(first.element, sheet);
      number += 1;
      if (settings.include) {
        const css = isLegacyPage ? asAscii(sheet.text) : sheet.text;
        tags.push(`<style${attributes}>\n${yield* embedStyle(css)}</style>`);
        continue;
      }
      const text = declared(sheet, isLegacyPage);
      const file = claim(`${settings.stem}${isNumbered ? number : ''}.css`, text);
      const href = slashed(path.relative(settings.destDir, file));
      sheets.set(file, text);
      if (first.file && tags.length === 0) tags.push(reusedLink(html, first, sheet, href));
      else tags.push(`<link rel="stylesheet" type="text/css"${spellAttribute('href', href)}${attributes}>`);
    }
    if (tags.length > 0) edits.replace(first.element.outer, tags.join(''));
    else {
      number += 1;
      if (first.file) kept.add(first.file);
    }
    for (const { element } of others) edits.remove(element.outer);
  }
  for (const { element } of empty) edits.remove(element.outer);

  const unlinked = [...groups.flat(), ...empty].flatMap(({ file }) => (file && !kept.has(file) ? [file] : []));
  return { html: edits.apply(html), encode, sheets, unlinked, kept, warnings };
}

exports.planPage = planPage;
