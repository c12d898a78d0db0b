'use strict';
// Between the `source` object that hooks see and the core's.
const { textOf } = require('../../native/scan.js');

/**
 * @typedef {import('../../../types/inline-source').Source} Source
 * @typedef {import('../../native/jobs').WrittenTag} WrittenTag
 */

/** @type {WrittenTag} For a source that a hook has made. */
const UNWRITTEN = { name: '', spellings: {}, hasBody: false, isConditional: false };

/**
 * @param {import('../../native/jobs').FoundSource} found
 * @param {import('../../../types/inline-source').Context} context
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
 * A hook may leave any value in a field, and the core takes no half of a surrogate pair.
 * @param {unknown} value
 */
const asText = (value) => String(value).replace(/\p{Surrogate}/gu, '\uFFFD');

/**
 * @param {Source} source
 * @param {WrittenTag} [written]
 * @returns {import('../../native/jobs').MarkedSource}
 */
const forCore = (source, written = UNWRITTEN) => ({
  tag: asText(source.tag),
  type: asText(source.type),
  format: asText(source.format),
  attributes: Object.entries(source.attributes ?? {}).map(([name, value]) => [
    asText(name),
    typeof value === 'boolean' ? value : asText(value),
  ]),
  filepath: asText(source.filepath ?? ''),
  filepathAnchor: asText(source.filepathAnchor || ''),
  padding: asText(source.padding),
  compress: Boolean(source.compress),
  svgAsImage: Boolean(source.svgAsImage),
  errored: Boolean(source.errored),
  written,
});

/**
 * A value that the core has left as it was keeps its type.
 * @param {import('../../native/jobs').SourceAttributes} changed
 * @param {Source['attributes']} old
 */
const attributesFrom = (changed, old) =>
  Object.fromEntries(
    changed.map(([name, value]) => [name, name in old && String(old[name]) === value ? old[name] : value]),
  );

module.exports = { attributesFrom, createSource, forCore };
