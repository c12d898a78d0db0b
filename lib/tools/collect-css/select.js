'use strict';
// Decides which sheets of a page are merged, and with which others.
const path = require('node:path');
const { isFile, readBytes } = require('../common/files.js');
const { attributeOf, scanHtml, textOf } = require('../../native/scan.js');
const { isLocal, pathOf, splitUrl } = require('../common/urls.js');
const { respellTag } = require('../respell/tags.js');
const { decodeAs } = require('./settings.js');

/**
 * @typedef {import('../../native/scan.js').Element} Element
 * @typedef {import('./settings.js').Settings} Settings
 * @typedef {import('../../../types/collect-css').CollectCssWarning} Warning
 *
 * @typedef {object} Item
 * @property {Element} element
 * @property {string | null} file Null for a `style` element.
 * @property {string} label
 * @property {string} text Empty if the sheet has no word in it.
 * @property {string} media Empty for all media.
 * @property {boolean} hasOwnEncoding Its characters do not depend on the encoding of the page.
 *
 * @typedef {object} Selection
 * @property {Item[][]} groups Runs of sheets with no other sheet between them.
 * @property {Item[]} empty To be removed.
 * @property {Set<string>} kept The files of the links that stay.
 * @property {Warning[]} warnings
 */

/**
 * @param {Element} element
 * @param {string} name
 */
const valueOf = (element, name) => attributeOf(element, name)?.value ?? '';

/** @param {Element} element */
function isSheet(element) {
  if (!['', 'text/css'].includes(valueOf(element, 'type'))) return false;
  if (element.name !== 'link') return element.name === 'style';
  return valueOf(element, 'rel') === 'stylesheet' && valueOf(element, 'href') !== '';
}

/**
 * @param {string} href
 * @param {string[]} names
 */
function isSkipped(href, names) {
  const spellings = [href, splitUrl(href).path].flatMap((url) => [url, path.basename(url)]);
  return names.some((name) => spellings.includes(name) || spellings.includes(`${name}.css`));
}

/**
 * Null where only a server can tell what the URL gives.
 * @param {string} href
 * @param {string} folder
 */
function fileOf(href, folder) {
  if (!isLocal(href.trim()) || href.trim().startsWith('/')) return null;
  const [literal, decoded] = [path.resolve(folder, href), path.resolve(folder, pathOf(href))];
  if (isFile(literal)) return literal;
  return splitUrl(href).query && path.extname(decoded).toLowerCase() !== '.css' ? null : decoded;
}

/**
 * @param {string} html
 * @param {Element} element
 * @param {{ ref: string, file: string }} missing
 * @returns {Warning}
 */
function notFound(html, element, { ref, file }) {
  const message = `'${ref}' is not found`;
  const warning = { message, ref, file, tag: respellTag(html, element, new Map(), '') };
  return Object.defineProperty(warning, 'toString', { value: () => message });
}

/**
 * @param {string} html
 * @param {Element} element
 * @param {string | null} file
 * @param {Settings} settings
 * @returns {Item}
 */
function readItem(html, element, file, { encoding }) {
  const bytes = file === null ? null : readBytes(file);
  const text = bytes ? decodeAs(bytes, 'css', encoding).text : textOf(html, element.inner);
  const media = valueOf(element, 'media').trim();
  return {
    element,
    file,
    label: valueOf(element, 'href'),
    text: /\w/.test(text) ? text : '',
    media: media.toLowerCase() === 'all' ? '' : media,
    hasOwnEncoding: bytes !== null && (text.startsWith('@charset') || !bytes.equals(Buffer.from(text))),
  };
}

/**
 * The sheets in document order. A `pinned` one would mean something else in another place.
 * @param {Element[]} elements
 */
function* sheetsAmong(elements) {
  const ends = { template: 0, svg: 0 };
  let preferredTitle = '';
  for (const element of elements) {
    const { name, within, outer } = element;
    if (name === 'template' || name === 'svg') ends[name] = Math.max(ends[name], outer.end);
    if (!isSheet(element) || within === 'conditional' || outer.start < ends.template) continue;
    const title = valueOf(element, 'title');
    preferredTitle ||= title;
    const isOff = (name === 'link' && attributeOf(element, 'disabled')) || (title !== '' && title !== preferredTitle);
    yield { element, pinned: Boolean(within || outer.start < ends.svg || isOff) };
  }
}

/**
 * @param {string} html
 * @param {Settings} settings
 * @returns {import('../../native/twins.js').Steps<Selection>}
 */
function* select(html, settings) {
  const { elements } = yield* scanHtml(html, ['link', 'style', 'template', 'svg']);
  /** @type {Selection} */
  const { groups, empty, kept, warnings } = { groups: [[]], empty: [], kept: new Set(), warnings: [] };
  const endGroup = () => groups.push([]);
  let styles = 0;
  for (const { element, pinned } of sheetsAmong(elements)) {
    const isLink = element.name === 'link';
    const href = valueOf(element, 'href');
    const file = isLink ? fileOf(href, settings.sourceDir) : null;
    if (pinned || (isLink && (file === null || isSkipped(href, settings.skipped)))) {
      if (file) kept.add(file);
      endGroup();
    } else if (file && !isFile(file)) {
      if (settings.warnNotFound) warnings.push(notFound(html, element, { ref: href, file }));
      if (splitUrl(href).query) endGroup();
    } else {
      const item = readItem(html, element, file, settings);
      if (!isLink && item.text) item.label = `Style tag #${++styles}`;
      if (!item.text && (isLink ? settings.removeEmptyRef : settings.removeEmptyStyle)) empty.push(item);
      else if (isLink || settings.collectStyle) groups[groups.length - 1].push(item);
      else if (item.text) endGroup();
    }
  }
  return { groups: groups.filter((group) => group.length > 0), empty, kept, warnings };
}

module.exports = { notFound, select };
