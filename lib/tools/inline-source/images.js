'use strict';
// An image becomes an `svg` element or a `data:` URL.
const { minifySvg } = require('../../native/code.js');
const { Edits } = require('../../native/edits.js');
const { toDataUrl } = require('../../native/media.js');
const { attributeOf, scanHtml, textOf } = require('../../native/scan.js');
const { printAttributes, readAttributes } = require('./attributes.js');
const { isIcon } = require('./kinds.js');

/**
 * @template R
 * @typedef {import('../../native/twins.js').Steps<R>} Steps
 */
/**
 * @typedef {import('../../../types/inline-source').Source} Source
 * @typedef {import('./run.js').Task} Task
 */

const FRAGMENT_ROOT = { x: '0', y: '0', viewBox: '0 0 100 100' };

/**
 * SVG names keep their case, so those of the tag, which are in lower case, are matched to them.
 * @param {Source['attributes']} root
 * @param {Source['attributes']} own
 */
function overlay({ viewBox, ...root }, own) {
  /** @type {Source['attributes']} */
  const merged = viewBox === undefined ? root : { ...root, viewBox };
  const names = new Map(Object.keys(merged).map((name) => [name.toLowerCase(), name]));
  for (const [name, value] of Object.entries(own)) merged[names.get(name) ?? name] = value;
  delete merged.alt;
  return merged;
}

/**
 * @param {string} svg
 * @param {string[]} ids
 * @returns {Steps<string>}
 */
function* keepSymbols(svg, ids) {
  const [opening, edits] = ['<svg>', new Edits()];
  for (const symbol of (yield* scanHtml(opening + svg, ['symbol'])).elements) {
    const id = attributeOf(symbol, 'id');
    if (id && !ids.includes(id.value)) edits.remove(symbol.outer);
  }
  return edits.apply(opening + svg).slice(opening.length);
}

/**
 * @param {Source} source
 * @param {Task} task
 * @returns {Steps<void>}
 */
function* asSvgElement(source, { spellings }) {
  const text = String(source.fileContent);
  const [first] = (yield* scanHtml(text, ['svg'])).elements;
  const root = first?.attributes.length ? first : null;
  let content = root ? textOf(text, root.inner) : text;
  if (source.filepathAnchor) content = yield* keepSymbols(content, source.filepathAnchor.split(','));
  if (source.compress) {
    const small = yield* minifySvg(`<svg>${content}</svg>`);
    content = textOf(small, (yield* scanHtml(small, ['svg'])).elements[0].inner);
  }
  const attributes = root && readAttributes(text, root, spellings, (_, { nameRange }) => textOf(text, nameRange));
  Object.assign(source, { attributes: overlay(attributes ?? FRAGMENT_ROOT, source.attributes), content, tag: 'svg' });
}

/**
 * @param {Source} source
 * @returns {Steps<string>}
 */
function* svgUrl({ fileContent, compress }) {
  let svg = String(fileContent);
  if (svg.trimStart().startsWith('<?xml ') && svg.includes('?>')) svg = svg.slice(svg.indexOf('?>') + 2).trimStart();
  return `data:image/svg+xml;charset=utf8,${encodeURIComponent(compress ? yield* minifySvg(svg) : svg)}`;
}

/**
 * @param {Source} source
 * @returns {Steps<string>}
 */
function* base64Url({ attributes, fileContent, format }) {
  const subtype = format === 'ico' && isIcon(attributes) ? 'x-icon' : format;
  // With no extension to go by, the content decides.
  const type = /^[\w+-]+$/.test(subtype) ? `image/${subtype}` : undefined;
  return yield* toDataUrl(Buffer.from(fileContent), { type, base64: true });
}

/**
 * @param {Source} source
 * @param {Task} task
 * @returns {Steps<void>}
 */
function* embedImage(source, task) {
  const { attributes } = source;
  const { type } = attributes;
  // For `input`, the type is what makes it an image.
  if (source.tag !== 'input') delete attributes.type;
  const isDrawing = source.format === 'svg+xml' && !isIcon(attributes);
  if (isDrawing && !source.svgAsImage) return yield* asSvgElement(source, task);

  const url = isDrawing ? yield* svgUrl(source) : yield* base64Url(source);
  if (isDrawing) source.tag = 'img';
  const { tag } = source;
  if (tag === 'link') {
    delete attributes.href;
    if (type) attributes.type = type;
  }
  const start = `<${tag}${printAttributes(attributes, { ...task, keepsUrl: tag === 'link' })}`;
  source.content = url;
  if (tag === 'object') {
    source.replace = `${start} data="${url}">${task.tag?.whole ? '' : '</object>'}`;
  } else {
    source.replace = `${start} ${tag === 'link' ? 'href' : 'src'}="${url}"/>`;
    task.takesBody = true;
  }
}

exports.embedImage = embedImage;
