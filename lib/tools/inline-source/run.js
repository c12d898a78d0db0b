'use strict';
// One call of inlineSource: builds the context, and takes each source through its stack.
const fs = require('node:fs');
const path = require('node:path');
const { couldBePath, pageText } = require('../../native/as-written.js');
const { isFile, readBytes } = require('../common/files.js');
const { Expansion } = require('../common/limits.js');
const { drive } = require('../../native/twins.js');
const { load } = require('./load.js');
const { Page } = require('./page.js');
const { createSource } = require('./source.js');
const { css, img, inline, js, wrap } = require('./steps.js');
const { findMarkedTags } = require('./tags.js');

/**
 * @template R
 * @typedef {import('../../native/twins.js').Steps<R>} Steps
 */
/**
 * @typedef {import('../../../types/inline-source').Source} Source
 * @typedef {import('../../../types/inline-source').Context} Context
 * @typedef {import('../../../types/inline-source').Handler} Handler
 * @typedef {import('../../../types/inline-source').InlineSourceOptions} Options
 *
 * @typedef {object} Settings What the caller decides, and hooks do not see.
 * @property {boolean} [isSync]
 * @property {import('../common/download.js').DownloadLimits} [limits]
 * @property {Task['escape']} [escape]
 * @property {string} [siteRoot] Where `/x` starts from, if not from `rootpath`.
 *
 * @typedef {object} Task What the built-in steps know of a source, beyond its public fields.
 * @property {Settings} settings
 * @property {Page} page
 * @property {string} marker
 * @property {(code: string, language: 'js' | 'css') => string} escape Spells code for the page's encoding.
 * @property {Expansion} expansion
 * @property {import('./attributes.js').Spellings} spellings
 * @property {import('./tags.js').MarkedTag} [tag] A source that a hook has made has none.
 * @property {boolean} [isEmptyFile]
 * @property {boolean} [takesBody]
 *
 * @typedef {(source: Source, context: Context, task: Task) => Steps<void> | void} Step
 */

const DEFAULTS = { compress: true, pretty: false, saveRemote: true, svgAsImage: false, swallowErrors: false };

/**
 * The largest job decides when the last core is done, so it starts first.
 * @param {Source[]} sources
 */
function largestFirst(sources) {
  const weightOf = (/** @type {Source} */ { filepath, type }) =>
    type === 'js' && isFile(filepath) ? fs.statSync(filepath).size : 0;
  const weights = new Map(sources.map((source) => [source, weightOf(source)]));
  return sources.toSorted((a, b) => Number(weights.get(b)) - Number(weights.get(a)));
}

/**
 * `context.re` is for hooks to use. The core's scanner is what finds the tags.
 * @param {string} marker
 */
function tagPattern(marker) {
  const word = marker.replace(/\W/g, '\\$&');
  const start = marker ? `([a-z][\\w-]*)(?=[^>]*\\s${word}[\\s=/>])` : '(script|link|img|object)\\b';
  return new RegExp(`<${start}[^>]*>(?:\\s*</\\1\\s*>)?`, 'gi');
}

/**
 * @param {Source} source
 * @param {Context} context
 * @param {Task} task
 * @param {Map<Handler, Step>} builtIns
 * @returns {Steps<void>}
 */
function* runStack(source, context, task, builtIns) {
  for (const handler of source.stack) {
    try {
      const step = builtIns.get(handler);
      if (step) yield* step(source, context, task) ?? [];
      else yield handler(source, context);
    } catch (/** @type {any} */ error) {
      const needsAsync = task.settings.isSync && error?.code === 'invalid-option';
      if (!context.swallowErrors || needsAsync) throw error;
      if (process.env.NODE_ENV !== 'test') console.warn(error?.message);
      source.content = '';
      source.errored = true;
    }
  }
}

/**
 * @param {string} html
 * @param {Options} options Each is copied onto the context, known or not.
 * @param {Settings} [settings]
 * @returns {Steps<string>}
 */
function* inlineHtml(html, options, settings = {}) {
  const { attribute = 'inline', handlers = [], preHandlers = [], ignore = [], htmlpath = '' } = options;
  const marker = attribute ? String(attribute).toLowerCase() : '';
  const tags = yield* findMarkedTags(html, marker);
  const page = new Page(html, tags, marker);
  const { escape = (code) => code } = settings;

  const shared = { settings, page, marker, escape, expansion: new Expansion() };

  /** @type {Map<Source, Task>} */
  const tasks = new Map();
  const taskOf = (/** @type {Source} */ source) => tasks.get(source) ?? { ...shared, spellings: new Map() };
  /** @type {Map<Handler, Step>} */
  const builtIns = new Map();
  // Hooks can call what they find in the stack, so each step is there as an ordinary handler.
  const [loader, ...finishers] = [load, js, css, img, wrap, inline].map((step) => {
    /** @type {Handler} */
    const handler = (source, context) => {
      const steps = step(source, context, taskOf(source));
      return steps ? drive(steps) : undefined;
    };
    builtIns.set(Object.defineProperty(handler, 'name', { value: step.name }), step);
    return handler;
  });

  /** @type {Context} */
  const context = {
    ...DEFAULTS,
    re: tagPattern(marker),
    stack: [...preHandlers, loader, ...handlers, ...finishers],
    ...options,
    attribute,
    fs: options.fs ?? fs,
    htmlpath,
    ignore,
    rootpath: path.resolve(options.rootpath ?? ''),
    sources: [],
    get html() {
      return page.html;
    },
    set html(changed) {
      page.html = changed;
    },
  };
  for (const tag of tags) {
    const task = { ...shared, spellings: new Map(), tag };
    const source = createSource(tag, context, task);
    if (!source) continue;
    tasks.set(source, task);
    context.sources.push(source);
  }

  // Hooks meet the sources in the page's order.
  const isFreeToSort = context.compress && !settings.isSync && context.stack.every((handler) => builtIns.has(handler));
  const runs = (isFreeToSort ? largestFirst(context.sources) : context.sources).map((source) =>
    runStack(source, context, taskOf(source), builtIns),
  );
  if (settings.isSync) for (const run of runs) yield* run;
  else yield Promise.all(runs.map(drive));
  return page.html;
}

/**
 * @param {string | Uint8Array} input HTML, or the path of a page.
 * @param {Options} options
 * @param {Settings} [settings]
 * @returns {Steps<string>}
 */
function* inlineHtmlOrFile(input, options, settings) {
  if (typeof input !== 'string') return yield* inlineHtml(pageText(input), options, settings);
  if (!couldBePath(input)) return yield* inlineHtml(input, options, settings);
  const htmlpath = path.resolve(input);
  const html = options.fs ? String(options.fs.readFileSync(htmlpath, 'utf8')) : pageText(readBytes(htmlpath));
  return yield* inlineHtml(html, { ...options, htmlpath }, settings);
}

module.exports = { inlineHtml, inlineHtmlOrFile };
