'use strict';
// Reads the `beginmin` blocks of a template.
const escapeRegExp = require('lodash/escapeRegExp');
const { call } = require('../../native/call.js');
const { attributeOf, textOf } = require('../../native/scan.js');
const { scanLiveTags } = require('../usemin/tags.js');

/**
 * @typedef {object} Tag
 * @property {string} text The start tag.
 * @property {string} url As written.
 * @property {string} media
 * @property {number} offset
 *
 * @typedef {{ path: string, kind: 'js' | 'css', before: string, after: string }} Bundle With the rest of its URL.
 * @typedef {import('../../native/scan.js').Range & { url: string, bundle?: Bundle, tags: Tag[] }} Block
 */

const SOURCES = { js: ['script', 'src'], css: ['link', 'href'] };

/**
 * @param {string} url
 * @param {string} folder
 * @returns {Bundle | undefined}
 */
function bundleOf(url, folder) {
  const match = new RegExp(`(?<![\\w-])${escapeRegExp(folder)}/.+\\.(css|js)(?![\\w.-])`, 'i').exec(url);
  if (!match) return undefined;
  const { 0: path, 1: extension, index } = match;
  const kind = extension.toLowerCase() === 'js' ? 'js' : 'css';
  return { path, kind, before: url.slice(0, index), after: url.slice(index + path.length) };
}

/**
 * @param {string} body
 * @param {number} offset
 * @param {Bundle['kind']} kind
 * @returns {import('../../native/twins.js').Steps<Tag[]>}
 */
function* sourceTags(body, offset, kind) {
  const [name, attribute] = SOURCES[kind];
  return (yield* scanLiveTags(body)).elements.flatMap((element) => {
    const [source, media] = [attributeOf(element, attribute), attributeOf(element, 'media')];
    if (element.name !== name || !source) return [];
    // The quotes of a tag in the value, such as JSP's `<c:url value="a.js"/>`, end the value early.
    const end = source.value.includes('<') ? element.tag.end : source.valueRange.end;
    const url = body.slice(source.valueRange.start, end);
    if (!url.toLowerCase().includes(`.${kind}`)) return [];
    const text = textOf(body, element.tag);
    return { text, url, media: media ? textOf(body, media.valueRange).trim() : '', offset: offset + element.tag.start };
  });
}

/**
 * @param {string} text
 * @param {string} file
 * @param {string} folder Of the bundles. A block whose URL names no script or sheet in it has no `bundle`.
 * @returns {import('../../native/twins.js').Steps<Block[]>}
 */
function* readBlocks(text, file, folder) {
  const blocks = [];
  const found = yield* call('findBlocks', { filename: file, dialect: { name: 'applymin' } }, text);
  for (const { output: url, range, body } of found) {
    const bundle = bundleOf(url, folder);
    const tags = bundle ? yield* sourceTags(textOf(text, body), body.start, bundle.kind) : [];
    blocks.push({ ...range, url, bundle, tags });
  }
  return blocks;
}

exports.readBlocks = readBlocks;
