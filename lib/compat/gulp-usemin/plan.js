'use strict';
// What a block asks for: its kind, its sources and its output.
const path = require('node:path');
const { expandBraces, readBytes } = require('../../tools/common/files.js');
const { attributeOf, textOf } = require('../../native/scan.js');
const { errorAt } = require('../../native/text.js');
const { isLocal, isRemote, pathOf, splitUrl } = require('../../tools/common/urls.js');
const { GroundupError } = require('../../native/errors.js');
const { newFile } = require('../shared/vinyl/transform.js');
const { filesMatching } = require('../shared/pipelines/search.js');
const { scanBody } = require('./body.js');
const { matchesOf } = require('./markers.js');

/**
 * @typedef {import('vinyl')} Vinyl
 * @typedef {import('../../../types/compat/gulp-usemin-extend').Options & import('../../../types/compat/gulp-usemin').Options} Options
 * @typedef {import('./markers.js').Header} Header
 *
 * @typedef {object} Plan
 * @property {'js' | 'css' | 'htmlimport' | 'remove'} kind
 * @property {boolean} isInline
 * @property {string} body
 * @property {import('./body.js').Reference[]} references
 * @property {Vinyl[]} sources
 * @property {string} name The bundle's path.
 * @property {string} url
 * @property {string} media
 */

/**
 * @param {Vinyl} page
 * @param {string} url
 * @param {Header} header
 * @param {Options} options
 * @param {{ text: string, offset: number }} place Of the tag.
 * @returns {Vinyl[]}
 */
function readSources(page, url, header, options, place) {
  const locate = (/** @type {string} */ folder, /** @type {string} */ reference) => {
    const source = path.resolve(path.join(folder, reference));
    return options.assetsDir ? path.resolve(options.assetsDir, path.relative(page.base, source)) : source;
  };
  const folders = header.folder || options.path || path.dirname(page.path);
  const written = splitUrl(url).path;
  for (const reference of new Set([written, pathOf(url)])) {
    const patterns = expandBraces(folders).flatMap((folder) => expandBraces(locate(folder, reference)));
    const found = [...new Set(patterns.flatMap((pattern) => filesMatching(pattern)))];
    found.sort((a, b) => a.localeCompare(b, 'en'));
    if (found.length > 0) return found.map((source) => newFile(page, { path: source, contents: readBytes(source) }));
  }
  if (options.skipMissingResources) return [];
  const message = `Path ${locate(folders, written)} not found!`;
  // The message stays that of gulp-usemin, and gulp prints the place below it.
  throw Object.assign(errorAt({ code: 'missing-file', message }, { ...place, file: page.path }), { message });
}

/**
 * The one media query of the local links, as written.
 * @param {(import('../../native/scan.js').Element & { text: string })[]} elements
 */
function mediaOf(elements) {
  let shared = '';
  for (const link of elements) {
    const media = attributeOf(link, 'media');
    if (link.name !== 'link' || !media?.value || isRemote(attributeOf(link, 'href')?.value ?? '')) continue;
    const query = textOf(link.text, media.valueRange).replaceAll('"', '&quot;');
    if ((shared ||= query) !== query) {
      const message = `incompatible css media query for ${textOf(link.text, link.tag)} detected.`;
      throw new GroundupError({ code: 'invalid-block', message });
    }
  }
  return shared;
}

/**
 * @param {Vinyl} page
 * @param {Header} header
 * @param {Options} options
 */
function outputOf(page, { url = '', name = url }, options) {
  const isFromRoot = url === `/${name}` && !isRemote(url);
  const folder = options.outputRelativePath || (isFromRoot ? '' : path.relative(page.base, path.dirname(page.path)));
  return path.join('.', folder, splitUrl(name).path);
}

/**
 * @param {Vinyl} page
 * @param {string} text
 * @param {import('./markers.js').Block} block
 * @param {Options} options
 * @returns {import('../../native/twins.js').Steps<Plan>}
 */
function* planBlock(page, text, { header, start, body: range }, options) {
  const body = textOf(text, range);
  const url = header.url ?? '';
  const empty = { body, url, isInline: false, references: [], sources: [], name: '', media: '' };
  if (header.id === 'remove') return { ...empty, kind: 'remove' };

  const { elements, hidden } = yield* scanBody(body, options.enableHtmlComment);
  /** @type {(name: string, attribute: string, own?: RegExp) => import('./body.js').Reference[]} */
  const find = (name, attribute, own) =>
    (own
      ? matchesOf(body, own)
          .filter(({ index }) => !hidden.some((comment) => comment.start < index && index < comment.end))
          .map(([tag, source = '']) => ({ tag, url: source.replace(/^['"]|['"]$/g, '') }))
      : elements
          .filter((element) => element.name === name)
          .map((element) => ({
            tag: textOf(element.text, element.outer),
            url: attributeOf(element, attribute)?.value.trim() ?? '',
          }))
    ).filter((reference) => reference.url);

  const scripts = find('script', 'src', options.jsReg);
  const kind = header.id === 'htmlimport' ? 'htmlimport' : scripts.length > 0 ? 'js' : 'css';
  const references = kind === 'js' ? scripts : find('link', 'href', options.cssReg);
  const isInline = header.id.includes('inline');
  if (!isInline && !url) {
    const hint = `Name it after the type, as in <!-- build:${header.id} app.${kind === 'htmlimport' ? 'html' : kind} -->.`;
    const problem = { code: 'invalid-block', message: 'this block names no output file', hint };
    throw errorAt(problem, { text, offset: start, file: page.path });
  }
  const media = kind === 'css' ? mediaOf(elements) : '';
  const sources = references
    .filter((one) => isLocal(one.url))
    .flatMap((one) =>
      readSources(page, one.url, header, options, { text, offset: range.start + body.indexOf(one.tag) }),
    );
  const name = isInline ? 'filename.temp' : outputOf(page, header, options);
  return { kind, isInline, body, references, sources, name, url, media };
}

exports.planBlock = planBlock;
