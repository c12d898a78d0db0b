'use strict';
// Pages as templates, for the `templates` option of `build`.
const fs = require('node:fs');
const path = require('node:path');
const { isFile, readText } = require('../common/files.js');
const { readJson } = require('../common/json.js');
const { displayed, pathInside } = require('../common/paths.js');
const { errorAt } = require('../../native/text.js');
const { isRecord } = require('../common/validate.js');
const { GroundupError } = require('../../native/errors.js');
const { Errors } = require('../../browser/error-kinds.js');
const { parse } = require('./parse.js');
const { placesOf } = require('./places.js');
const { cached } = require('../../browser/template/cache.js');
const { Rendering } = require('../../browser/template/rendering.js');
const { render } = require('../../browser/template/runtime.js');

/**
 * @typedef {import('../../../index').BuildOptions} Options
 * @typedef {import('../../browser/template/rendering.js').Template & { text: string, file: string }} FileTemplate
 */

/** @param {string} file */
function readLocale(file) {
  const locale = readJson(file);
  if (!isRecord(locale)) throw new GroundupError({ code: 'template', message: `${file} must hold an object`, file });
  return locale;
}

/** @type {(text: string, file: string) => FileTemplate} */
function templateOf(text, file) {
  try {
    return { tree: parse(text), text, file };
  } catch (error) {
    throw error instanceof GroundupError ? new GroundupError({ ...error.toJSON(), file }) : error;
  }
}

/** The partials and the locale of one build, each read once. */
class SiteTemplates {
  /** @type {Map<string, { file: string, template?: FileTemplate } | undefined>} */
  #partials = new Map();
  /** @type {object | undefined} */
  #locale;
  #localeFile;
  #options;
  /** Pages that differ only in their fixed texts may have one tree. */
  #treeOf = cached(JSON.parse);

  /** @param {Options} options */
  constructor(options) {
    const { folder, locale, localeFile } = placesOf(options);
    this.folder = folder;
    this.#locale = locale;
    this.#localeFile = localeFile;
    this.#options = options;
  }

  /**
   * A failure has the `files` too, and `at` if its place is in the page.
   * @param {string} tree As JSON.
   * @param {unknown} data
   */
  render(tree, data) {
    const files = new Set(this.#localeFile ? [this.#localeFile] : []);
    try {
      if (this.#localeFile) this.#locale ??= readLocale(this.#localeFile);
      const text = render({ tree: this.#treeOf(tree) }, data, new PageRendering(this, this.#locale, files));
      return { text, files: [...files] };
    } catch (error) {
      throw error instanceof GroundupError ? Object.assign(error, { files: [...files] }) : error;
    }
  }

  /**
   * @param {string} name
   * @param {Set<string>} files Gets its file.
   */
  partial(name, files) {
    if (!this.#partials.has(name)) {
      const file = this.#fileOf(name);
      this.#partials.set(name, file ? { file } : undefined);
    }
    const found = this.#partials.get(name);
    if (!found) return undefined;
    files.add(found.file);
    return (found.template ??= templateOf(readText(this.#admitted(found.file), 'html').text, displayed(found.file)));
  }

  /**
   * A name may come from the data, so it cannot lead out of the folder. Among namesakes, `.html` wins.
   * @param {string} name
   */
  #fileOf(name) {
    const stem = path.join(this.folder, name);
    if (!pathInside(this.folder, stem)) return undefined;
    if (isFile(`${stem}.html`)) return `${stem}.html`;
    const folder = path.dirname(stem);
    // Unlike a bare stat, this does not throw for a name that no file can have.
    if (!fs.existsSync(folder) || !fs.statSync(folder).isDirectory()) return undefined;
    return fs
      .readdirSync(folder)
      .filter((entry) => path.parse(entry).name === path.basename(stem))
      .sort()
      .map((entry) => path.join(folder, entry))
      .find(isFile);
  }

  /** @param {string} file */
  #admitted(file) {
    const { source = '.', searchPaths = [] } = this.#options;
    const project = pathInside('.', source) === undefined ? source : '.';
    const roots = [project, source, searchPaths].flat();
    // A folder that the user has put outside the source is meant to be read.
    if (pathInside(source, this.folder) === undefined) roots.push(this.folder);
    const real = fs.realpathSync(file);
    if (roots.some((root) => fs.existsSync(root) && pathInside(fs.realpathSync(root), real))) return file;
    throw new GroundupError({ code: 'outside-project', message: `${displayed(file)} leads out of the project` });
  }
}

/** Takes its templates from a folder. */
class PageRendering extends Rendering {
  /**
   * @param {SiteTemplates} site
   * @param {object | undefined} locale
   * @param {Set<string>} files Gets each file that is read.
   */
  constructor(site, locale, files) {
    super([], locale);
    this.site = site;
    this.files = files;
  }

  /** @param {string} name */
  find(name) {
    return this.site.partial(name, this.files);
  }

  /** @type {(error: any, at?: number) => Error} */
  blame(error, at) {
    const { text, file } = /** @type {Partial<FileTemplate>} */ (this.template);
    const problem = { code: error.code ?? 'template', message: error.message };
    const name = error.details?.value;
    if (error instanceof Errors.NotFound) {
      problem.message = `there is no partial "${name}" in ${displayed(this.site.folder)}`;
      // A watcher builds the page again when this appears.
      const wanted = path.join(this.site.folder, `${name}.html`);
      if (pathInside(this.site.folder, wanted)) this.files.add(wanted);
    } else if (error instanceof Errors.BadInput)
      problem.message = `the source of this loop is no array, and has no collection called "${name}"`;
    // Only the core has the text of the page.
    if (text === undefined) return Object.assign(new GroundupError(problem), { at });
    return at === undefined ? new GroundupError({ ...problem, file }) : errorAt(problem, { text, offset: at, file });
  }
}

module.exports = { SiteTemplates };
