'use strict';
// The `source` object that hooks see, made from a marked tag.
const path = require('node:path');
const { couldBePath } = require('../../native/as-written.js');
const { textOf } = require('../../native/scan.js');
const { splitUrl } = require('../common/urls.js');
const { propsOf, readAttributes } = require('./attributes.js');
const { formatOf, isIcon, typeOf } = require('./kinds.js');

/**
 * @typedef {import('../../../types/inline-source').Source} Source
 * @typedef {import('../../../types/inline-source').Context} Context
 */

/** @param {string} url */
const isDownload = (url) => /^https?:\/\//i.test(url);

/**
 * The file that a URL names. For a download, that is where its copy goes.
 * @param {string} url
 * @param {Context} context
 * @param {string} [siteRoot]
 */
function fileOf(url, { htmlpath, rootpath }, siteRoot = rootpath) {
  if (isDownload(url)) {
    const { pathname } = URL.canParse(url) ? new URL(url) : { pathname: '' };
    return path.join(rootpath, pathname.slice(1).replaceAll('/', '_'));
  }
  const written = splitUrl(url).path;
  if (written.startsWith('/')) return path.resolve(siteRoot, written.slice(1));
  const isFromPage = htmlpath && (written.startsWith('./') || written.startsWith('../'));
  return path.resolve(isFromPage ? path.dirname(htmlpath) : rootpath, written);
}

/**
 * @param {string} html
 * @param {number} offset
 * @returns {string} Empty unless only spaces and tabs come before `offset` on its line.
 */
function indentAt(html, offset) {
  let start = offset;
  while (html[start - 1] === ' ' || html[start - 1] === '\t') start -= 1;
  return start === 0 || '\r\n'.includes(html[start - 1]) ? html.slice(start, offset) : '';
}

/**
 * @param {import('./tags.js').MarkedTag} marked
 * @param {Context} context
 * @param {import('./run.js').Task} task
 * @returns {Source | null} Null for a tag that is to be left alone.
 */
function createSource({ element, text, match }, context, { marker, settings, spellings }) {
  const [tag, attributes] = [element.name, readAttributes(text, element, spellings)];
  const sourcepath = /** @type {string} */ (attributes.src || attributes.href || attributes.data);
  if (sourcepath !== undefined && !couldBePath(sourcepath)) return null;
  const relation = String(attributes.rel ?? 'stylesheet').toLowerCase();
  if (tag === 'link' && relation !== 'stylesheet' && !isIcon(attributes)) return null;

  const filepath = sourcepath ? fileOf(sourcepath, context, settings.siteRoot) : '';
  const extension = path.extname(filepath).slice(1);
  const [type, format, props] = [typeOf(tag, attributes), formatOf(extension), propsOf(attributes, marker)];
  const ignored = [context.ignore].flat();
  if ([tag, type, format, format.split('+')[0]].some((name) => ignored.includes(name))) return null;
  return {
    attributes,
    compress: /** @type {boolean} */ (props.compress ?? context.compress),
    content: null,
    errored: false,
    extension,
    fileContent: '',
    filepath,
    filepathAnchor: splitUrl(sourcepath ?? '').fragment.slice(1),
    format,
    isRemote: isDownload(sourcepath ?? ''),
    match: textOf(context.html, match),
    padding: context.pretty ? indentAt(context.html, match.start) : '',
    parentContext: context,
    props,
    replace: '',
    sourcepath,
    stack: context.stack,
    svgAsImage: /** @type {boolean} */ (props.svgasimage ?? context.svgAsImage),
    tag,
    type,
  };
}

exports.createSource = createSource;
