'use strict';
// Cache stamps: a first path segment that changes with the file, and that the server strips.
const { createHash } = require('node:crypto');
const fs = require('node:fs');
const path = require('node:path');
const { isFile, readBytes } = require('../../tools/common/files.js');
const { readJson } = require('../../tools/common/json.js');
const { embedScript } = require('../../native/markup.js');
const { attributeOf, scanHtml } = require('../../native/scan.js');
const { isLocal, pathOf, splitUrl } = require('../../tools/common/urls.js');
const { respellTags } = require('../../tools/tasks/respell.js');
const { listOf } = require('./recipe.js');

const MANIFEST = 'cachify-manifest.json';
const IDENTITY = "\n<script type='text/javascript'>function cachify(path) { return path; }</script>";

/**
 * @param {string} method
 * @param {string} file
 */
const digest = (method, file) => createHash(method).update(readBytes(file)).digest('hex');

class Stamps {
  #site;
  #settings;
  /** @type {Map<string, string>} By path: `/` and the stamp, or else nothing. */
  #segments = new Map();
  /** @type {Record<string, { hash: string, version: number }> | undefined} */
  #manifest;

  /** @param {import('./stages.js').Site} site */
  constructor(site) {
    const { cachify } = site.recipe;
    const {
      method = 'sha1',
      length = 10,
      prefix = '_',
      exclude,
      list,
    } = (typeof cachify === 'object' && cachify) || {};
    this.#site = site;
    this.#settings = cachify ? { method, length, prefix, exclude: listOf(exclude), list: listOf(list) } : undefined;
    const kept = path.join(site.folders.root, MANIFEST);
    if (method === 'manifest') this.#manifest = isFile(kept) ? readJson(kept) : {};
  }

  /** @param {string} url */
  url(url) {
    const segment = this.#segment(url);
    if (!segment) return url;
    const { path: written, query, fragment } = splitUrl(url);
    return segment + path.posix.join('/', written) + query + fragment;
  }

  /**
   * Stamps the links to files.
   * @param {string} html
   * @returns {import('../../native/twins.js').Steps<string>}
   */
  *page(html) {
    if (!this.#settings) return html;
    /** @type {import('../../native/jobs').ChangedTag[]} */
    const tags = [];
    for (const element of (yield* scanHtml(html, ['a'])).elements) {
      const href = attributeOf(element, 'href')?.value ?? '';
      if (!path.extname(pathOf(href)) || href.includes('http') || href.includes('mailto')) continue;
      // Stamps start from the web root, where a link that climbs would name another file.
      if (path.posix.normalize(pathOf(href)).startsWith('../')) continue;
      const stamped = this.url(href);
      if (stamped !== href) tags.push({ start: element.tag.start, changes: [['href', stamped]] });
    }
    return yield* respellTags(html, tags);
  }

  /**
   * The script that defines `cachify(path)` in the page.
   * @returns {import('../../native/twins.js').Steps<string>}
   */
  *script() {
    if (!this.#settings) return IDENTITY;
    const views = listOf(this.#site.recipe.routes).map(([, view]) => view);
    const rows = [...this.#settings.list, ...views].map((url) => {
      const segment = this.#segment(url);
      return `      ${JSON.stringify(url)}: ${JSON.stringify(segment && !url.startsWith('/') ? `${segment}/` : segment)}`;
    });
    const lines = [
      '',
      '  function cachify(path) {',
      '    var map = {',
      rows.join(',\n'),
      '    };/*console.log(path,map[path]);*/',
      '   return map[path] ? map[path] + path : path; }',
      '',
    ];
    return `<script type="text/javascript">${yield* embedScript(lines.join('\n'))}</script>`;
  }

  /** Keeps the versions of the method `manifest` for the next build. */
  save() {
    const { folders, write } = this.#site;
    if (this.#manifest) write(path.join(folders.root, MANIFEST), `${JSON.stringify(this.#manifest, null, 2)}\n`);
  }

  /** @param {string} url */
  #segment(url) {
    if (!this.#settings || !isLocal(url)) return '';
    const { exclude, prefix, method, length } = this.#settings;
    const name = path.posix.join('/', pathOf(url));
    if (exclude.includes(path.extname(name).slice(1))) return '';
    let segment = this.#segments.get(name);
    try {
      segment ??= `/${prefix}${this.#stamp(name, method, length)}`;
    } catch (/** @type {any} */ error) {
      this.#site.warn(`Failed to stamp ${url}: ${error.message}`);
      segment = '';
    }
    this.#segments.set(name, segment);
    return segment;
  }

  /**
   * @param {string} name
   * @param {string} method
   * @param {number} length
   */
  #stamp(name, method, length) {
    const file = path.join(this.#site.folders.www, name);
    if (method === 'mtime') return fs.statSync(file).mtime.getTime();
    if (!this.#manifest) return digest(method, file).slice(0, length);
    const [hash, known] = [digest('sha1', file), this.#manifest[name]];
    if (known?.hash !== hash) this.#manifest[name] = { hash, version: (known?.version ?? 0) + 1 };
    return this.#manifest[name].version;
  }
}

exports.Stamps = Stamps;
