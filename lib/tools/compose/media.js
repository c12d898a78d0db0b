'use strict';
// Gives the files that pages refer to a place in the output, and points the URLs there.
const fs = require('node:fs');
const path = require('node:path');
const { realPath } = require('../common/paths.js');
const { Edits } = require('../../native/edits.js');
const { isFile, readBytes, readText } = require('../common/files.js');
const { attributeOf, scanHtml } = require('../../native/scan.js');
const { isLocal, pathOf, slashed, splitUrl } = require('../common/urls.js');
const { relinkCss, relinkElement } = require('./links.js');
const { isInside, shown } = require('./paths.js');
const { warning } = require('./problems.js');

/**
 * @template R
 * @typedef {import('../../native/twins.js').Steps<R>} Steps
 */
/** @typedef {{ target: string, bytes: Buffer, sources: string[] }} Output */

/** @param {string} file */
const asUrl = (file) =>
  slashed(file)
    .split('/')
    .map((name) => encodeURIComponent(name).replaceAll('%40', '@'))
    .join('/');

class Media {
  /** @type {Map<string, string>} The source of each copy, by its target. */
  #copies = new Map();
  /** @type {Map<string, string>} Where each page and copy goes, by its source. */
  #targets;
  /** @type {Set<string>} In lower case, since the output may be served from any disk. */
  #taken;

  /**
   * @param {{ file: string, target: string }[]} pages
   * @param {{ cwd: string, output: string, parts: Set<string>, warnings: import('../../../index').Diagnostic[] }} context
   */
  constructor(pages, context) {
    this.context = context;
    this.pages = new Set(pages.map(({ target }) => target));
    this.roots = [...new Set([context.cwd, ...[...context.parts].map((file) => path.dirname(file))])].map(realPath);
    this.#targets = new Map(pages.toReversed().map(({ file, target }) => [file, target]));
    this.#taken = new Set(pages.map(({ target }) => target.toLowerCase()));
  }

  /** @type {(code: string, message: string, file: string) => void} */
  #warn = (code, message, file) =>
    void this.context.warnings.push(warning(code, message, shown(this.context.cwd, file)));

  /**
   * The place that keeps the URL as written if that is free, and else the file's path in the project.
   * @param {string} source
   * @param {string} wanted
   */
  #copy(source, wanted) {
    const { cwd, output } = this.context;
    const isFree = (/** @type {string} */ place) => isInside(output, place) && !this.#taken.has(place.toLowerCase());
    const own = isInside(cwd, source) ? path.relative(cwd, source) : path.basename(source);
    let target = isFree(wanted) ? wanted : path.join(output, own);
    for (let number = 2; !isFree(target); number += 1) target = path.join(output, `media-${number}`, own);
    this.#taken.add(target.toLowerCase());
    this.#copies.set(target, source);
    if (!this.#targets.has(source)) this.#targets.set(source, target);
    return target;
  }

  /**
   * @param {string} origin The file that the URLs were written in.
   * @param {string} holder The output that they end up in.
   * @returns {import('./links.js').Relink}
   */
  #relinker = (origin, holder) => (url, isDestination) => {
    const written = url.trim();
    // With a brace or a `<`, it is a template's, and is known only later.
    if (!isLocal(written) || /[{<]/.test(written)) return url;
    const { cwd, output, parts } = this.context;
    const name = pathOf(written).replaceAll('\\', '/');
    const isRooted = name.startsWith('/');
    const source = path.join(isRooted ? cwd : path.dirname(origin), name);
    const wanted = path.join(isRooted ? output : path.dirname(holder), name);
    if (this.pages.has(wanted) || this.#copies.get(wanted) === source) return url;
    if (!isFile(source)) {
      // It may have been written for the output folder, or for the server.
      if (!isDestination && !isRooted && !fs.existsSync(wanted) && !this.#copies.has(wanted))
        this.#warn('missing-file', `cannot find ${written}: tried ${shown(cwd, source)}`, origin);
      return url;
    }
    let target = isRooted && !parts.has(source) ? undefined : this.#targets.get(source);
    if (!target && parts.has(source)) {
      this.#warn('missing-file', `${written} is a contributor, and has no page in the output`, origin);
      return url;
    }
    if (!target && isInside(output, source)) target = source;
    const real = realPath(source);
    if (!target && !this.roots.some((root) => isInside(root, real))) {
      this.#warn('outside-project', `${written} is outside the project, and is not copied`, origin);
      return url;
    }
    target ??= this.#copy(source, wanted);
    if (target === wanted) return url;
    const { query, fragment } = splitUrl(written);
    return asUrl(path.relative(path.dirname(holder), target)) + query + fragment;
  };

  /**
   * @param {string} html
   * @param {{ file: string, target: string }} page
   * @param {(element: import('../../native/scan.js').Element) => string | undefined} [originOf]
   * @returns {Steps<string>}
   */
  *relinkPage(html, { file, target }, originOf = () => file) {
    const { elements } = yield* scanHtml(html);
    if (elements.some((element) => element.name === 'base' && attributeOf(element, 'href'))) {
      this.#warn('not-copied', 'the page has a <base>, so its URLs stay as written and its media are not copied', file);
      return html;
    }
    const edits = new Edits();
    for (const element of elements) {
      const origin = originOf(element);
      if (origin) yield* relinkElement(edits, html, element, this.#relinker(origin, target));
    }
    return edits.apply(html);
  }

  /** @returns {Steps<Output[]>} Also what the copied sheets and pages refer to in turn. */
  *copies() {
    const outputs = [];
    // A map's iterator reaches the entries that are added meanwhile.
    for (const [target, file] of this.#copies) {
      const language = /\.css$/i.test(file) ? 'css' : /\.html?$/i.test(file) ? 'html' : null;
      if (!language) {
        outputs.push({ target, bytes: readBytes(file), sources: [file] });
        continue;
      }
      const { text, encode } = readText(file, language);
      const steps =
        language === 'css' ? relinkCss(text, this.#relinker(file, target)) : this.relinkPage(text, { file, target });
      outputs.push({ target, bytes: encode(yield* steps), sources: [file] });
    }
    return outputs;
  }
}

exports.Media = Media;
