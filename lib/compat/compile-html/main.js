'use strict';
const fs = require('node:fs');
const path = require('node:path');
const { BOM, expand } = require('../../tools/layouts/expand.js');
const { pathInside } = require('../../tools/common/paths.js');
const { forward, isForeign, urlUnder } = require('../../tools/layouts/paths.js');
const { KINDS, argumentOf, define, inHandlingOrder, scanTags } = require('../../tools/layouts/tags.js');
const { isFile, readBytes } = require('../../tools/common/files.js');
const { decode } = require('../../native/text.js');
const { splitUrl } = require('../../tools/common/urls.js');
const { GroundupError } = require('../../native/errors.js');

/** @type {Record<string, string>} Every compiler shares it. */
const cache = {};

/** @param {unknown} file */
const refusal = (file) => `${file} is not a html file.`;

/** @param {string} file */
const folderOf = (file) => path.posix.dirname(forward(file));

class HtmlCompiler {
  #tags = Object.fromEntries(KINDS.toReversed().map((kind) => [kind, String.raw`#${kind}\([\s\S]*?(?=\))\)`]));
  /** @type {Record<string, unknown>} */
  #namespace = {};

  /** @param {{ url?: string | null }} [options] */
  constructor({ url } = {}) {
    this.url = url || null;
  }

  get tags() {
    return this.#tags;
  }

  get namespace() {
    return this.#namespace;
  }

  get cache() {
    return cache;
  }

  /** @param {string} file */
  compile(file) {
    if (!this.isHtmlFile(file)) throw refusal(file);
    return expand(this.#read(file), {
      namespace: this.namespace,
      load: (written, holders) => this.#load(written, holders.map(folderOf)),
      urlOf: (written, [holder]) => this.resolveAsset(folderOf(holder), written),
    });
  }

  /**
   * @param {string} written
   * @param {string[]} folders
   */
  #load(written, folders) {
    const tried = [this.resolvePath(folders[0], written), ...folders.map((at) => this.resolvePath(at, `./${written}`))];
    const file = tried.find((candidate) => Object.hasOwn(cache, candidate) || this.isHtmlFile(candidate));
    if (file) return this.#read(file);
    const hint = `Tried ${[...new Set(tried)].join(', ')}.`;
    throw new GroundupError({ code: 'missing-file', message: refusal(tried[0]), hint });
  }

  /** @param {string} file */
  #read(file) {
    const text = this.readHtmlFile(file);
    if (text === undefined) throw new GroundupError({ code: 'io', message: `cannot read ${file}`, file });
    return { file, text };
  }

  /**
   * @param {string} file
   * @returns {string | undefined}
   */
  readHtmlFile(file) {
    if (Object.hasOwn(cache, file)) return cache[file];
    if (!this.isHtmlFile(file)) return void console.error(refusal(file));
    try {
      const bytes = readBytes(file);
      return (cache[file] = (bytes.toString('utf8', 0, 3) === BOM ? BOM : '') + decode(bytes, 'html').text);
    } catch (error) {
      return void console.error(error);
    }
  }

  clearCache() {
    for (const file of Object.keys(cache)) delete cache[file];
  }

  /** @param {string} html */
  findTags(html) {
    return inHandlingOrder(scanTags(html)).map((tag) => tag.written);
  }

  /** @param {string} tag */
  extract(tag) {
    return argumentOf(tag);
  }

  /** @param {string} pairs */
  defineNamespace(pairs) {
    define(this.namespace, pairs);
  }

  /**
   * @param {string} folder Or a file in it.
   * @param {string} written
   */
  resolvePath(folder, written) {
    if (!/^[./\\]/.test(written)) return forward(written);
    return path.posix.join(this.isFile(folder) ? folderOf(folder) : forward(folder) || '.', forward(written));
  }

  /**
   * @param {string} folder
   * @param {string} written
   */
  resolveAsset(folder, written) {
    if (!this.url) {
      console.error(`Cannot make a URL of "${written}" for #url() or #asset(): the compiler has no url.`);
      return written;
    }
    if (isForeign(written)) return written;
    const { path: pathname, query, fragment } = splitUrl(written);
    const start = pathInside('.', forward(folder)) ?? folder;
    const fromRoot = pathname.startsWith('.') ? this.resolvePath(start, pathname) : pathname;
    return urlUnder(this.url, fromRoot) + query + fragment;
  }

  /** @param {string} file */
  fileToDir(file) {
    return this.splitPath(file).slice(0, -1).join('\\');
  }

  /** @param {string} file */
  splitPath(file) {
    return file.split(/[/\\]/);
  }

  /**
   * @param {string | RegExp} pattern
   * @param {string} text
   */
  matches(pattern, text) {
    return new RegExp(pattern, '').test(text);
  }

  /** @param {string} file */
  pathExists(file) {
    return fs.existsSync(file);
  }

  /** @param {string} file */
  isFile(file) {
    return isFile(file);
  }

  /** @param {string} file */
  isHtmlFile(file) {
    return this.isFile(file) && /\.html?$/.test(file);
  }
}

module.exports = HtmlCompiler;
