'use strict';
// Between the `source` object that hooks see and the core's.
const { textOf } = require('../../../native/scan.js');

/**
 * @typedef {import('../../../../types/inline-source').Source} Source
 * @typedef {import('../../../native/jobs').WrittenTag} WrittenTag
 */

/** @type {WrittenTag} For a source that a hook has made. */
const UNWRITTEN = { name: '', spellings: {}, hasBody: false, isConditional: false };

/**
 * @param {import('../../../native/jobs').FoundSource} found
 * @param {import('../../../../types/inline-source').Context} context
 * @returns {Source}
 */
function createSource({ source, url, ...found }, context) {
  const props = Object.fromEntries(found.props);
  return {
    attributes: Object.fromEntries(source.attributes),
    compress: /** @type {boolean} */ (props.compress ?? context.compress),
    content: null,
    errored: false,
    extension: found.extension,
    fileContent: '',
    filepath: source.filepath,
    filepathAnchor: source.filepathAnchor,
    format: source.format,
    isRemote: found.isRemote,
    match: textOf(context.html, found.matched),
    padding: source.padding,
    parentContext: context,
    props,
    replace: '',
    sourcepath: /** @type {string} */ (url ?? undefined),
    stack: context.stack,
    svgAsImage: /** @type {boolean} */ (props.svgasimage ?? context.svgAsImage),
    tag: source.tag,
    type: source.type,
  };
}

/**
 * A hook may leave any value in a field.
 * @param {Source} source
 * @param {WrittenTag} [written]
 * @returns {import('../../../native/jobs').MarkedSource}
 */
const forCore = (source, written = UNWRITTEN) => ({
  tag: String(source.tag),
  type: String(source.type),
  format: String(source.format),
  attributes: Object.entries(source.attributes ?? {}).map(([name, value]) => [
    name,
    typeof value === 'boolean' ? value : String(value),
  ]),
  filepath: String(source.filepath ?? ''),
  filepathAnchor: String(source.filepathAnchor || ''),
  padding: String(source.padding),
  compress: Boolean(source.compress),
  svgAsImage: Boolean(source.svgAsImage),
  errored: Boolean(source.errored),
  written,
});

/**
 * A hook that holds the attributes sees them change, unless they become those of an `svg` element. A value that the
 * core has left as it was keeps its type.
 * @param {Source} source
 * @param {import('../../../native/jobs').SourceAttributes} changed
 */
function setAttributes(source, changed) {
  const old = { ...source.attributes };
  if (source.tag === 'svg' || !source.attributes) source.attributes = {};
  for (const name of Object.keys(source.attributes)) delete source.attributes[name];
  for (const [name, written] of changed) {
    const value = Object.hasOwn(old, name) && String(old[name]) === written ? old[name] : written;
    Object.defineProperty(source.attributes, name, { value, enumerable: true, writable: true, configurable: true });
  }
}

module.exports = { createSource, forCore, setAttributes };
