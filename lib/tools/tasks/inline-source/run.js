'use strict';
// One call of inlineSource. Without hooks, it is one job.
const fs = require('node:fs');
const path = require('node:path');
const { couldBePath, pageText } = require('../../../native/as-written.js');
const { call } = require('../../../native/call.js');
const { errorOf } = require('../../../native/errors.js');
const { supplyAll, warn } = require('./supply.js');

/**
 * @template R
 * @typedef {import('../../../native/twins.js').Steps<R>} Steps
 */
/**
 * @typedef {import('../../../../types/inline-source').InlineSourceOptions} Options
 *
 * @typedef {object} Host What the caller decides, and hooks do not see.
 * @property {boolean} [isSync]
 * @property {import('../../common/download.js').DownloadLimits} [limits]
 * @property {boolean} [escapesCode] The page's encoding lacks some characters.
 * @property {string} [siteRoot] Where `/x` starts from, if not from `rootpath`.
 *
 * @typedef {ReturnType<typeof withDefaults>} Choices
 */

const DEFAULTS = { compress: true, pretty: false, saveRemote: true, svgAsImage: false, swallowErrors: false };

/** @param {Options} options */
function withDefaults(options) {
  const { attribute = 'inline', htmlpath = '', ignore = [] } = options;
  const rootpath = path.resolve(options.rootpath ?? '');
  return { ...DEFAULTS, ...options, attribute, fs: options.fs ?? fs, htmlpath, ignore, rootpath };
}

/**
 * The drop-in checks no option, so each may be of any type.
 * @param {Choices} choices
 * @param {Host} host
 * @returns {import('../../../native/jobs').InlineSourceSettings}
 */
const settingsOf = ({ attribute, htmlpath, rootpath, ...choices }, host) => ({
  marker: attribute ? String(attribute).toLowerCase() : '',
  ignore: [choices.ignore].flat().filter((name) => typeof name === 'string'),
  rootpath,
  siteRoot: path.resolve(host.siteRoot ?? rootpath),
  pageFolder: htmlpath ? path.resolve(path.dirname(htmlpath)) : rootpath,
  compress: Boolean(choices.compress),
  svgAsImage: Boolean(choices.svgAsImage),
  pretty: Boolean(choices.pretty),
  escapesCode: Boolean(host.escapesCode),
  swallowErrors: Boolean(choices.swallowErrors),
  hasOwnFs: choices.fs !== fs,
  isSync: Boolean(host.isSync),
});

/**
 * @param {string | { path: string }} page
 * @param {Options} options
 * @param {Host} [host]
 * @returns {Steps<string>}
 */
function* inlinePage(page, options, host = {}) {
  const choices = withDefaults(options);
  const settings = settingsOf(choices, host);
  const [request, html] = typeof page === 'string' ? [{ settings }, page] : [{ settings, ...page }, ''];
  const { preHandlers = [], handlers = [] } = options;
  if ([...preHandlers, ...handlers].length > 0 || 'stack' in options) {
    const found = yield* call('findSources', request, html);
    return yield* require('./hooks.js').runHooks(found, choices, settings, host);
  }
  const { text, swallowed } = yield* call('inlineSource', request, html, {
    supplySources: ({ sources }) => supplyAll(sources, choices, host),
  });
  swallowed.map(errorOf).forEach(warn);
  return text;
}

/**
 * @param {string | Uint8Array} input HTML, or the path of a page.
 * @param {Options} options
 * @param {Host} [host]
 * @returns {Steps<string>}
 */
function* inlineHtmlOrFile(input, options, host) {
  if (typeof input !== 'string') return yield* inlinePage(pageText(input), options, host);
  if (!couldBePath(input)) return yield* inlinePage(input, options, host);
  const htmlpath = path.resolve(input);
  const page = options.fs ? String(options.fs.readFileSync(htmlpath, 'utf8')) : { path: htmlpath };
  return yield* inlinePage(page, { ...options, htmlpath }, host);
}

module.exports = { inlineHtmlOrFile, inlinePage };
