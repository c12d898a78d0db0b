'use strict';
// The browser's proxy for one visit. Every request of a page, a worker or a socket comes here, whatever host or port it
// names, and only those for the site are answered. Both sides can then have one origin, too.
const http = require('node:http');
const path = require('node:path');
const { listen } = require('../serve/address.js');
const { nameFrom } = require('../serve/locate.js');
const { send, sendFile } = require('../serve/respond.js');

/** Browsers trust this name as they do HTTPS, so service workers run. */
const ORIGIN = 'http://site.localhost/';

/**
 * @typedef {object} Asked
 * @property {string} name From the site's root.
 * @property {string} url
 * @property {string} purpose As in `Sec-Fetch-Dest`: `script`, `style`, `video` and so on.
 * @property {string} [file] A real path, unless it is missing.
 */

/** Pages get no charset, so their own decides. */
class SiteServer {
  /** @type {Asked[]} */
  log = [];
  isOffline = false;
  #site;
  /** The URL of the site's root. */
  #root;
  /** @type {import('./sites.js').Site['mounts']} */
  #mounts = [];
  #server = http.createServer((request, response) => {
    try {
      this.#answer(request, response);
    } catch {
      if (response.headersSent) response.destroy();
      else send(response, 500, 'The file cannot be read.\n');
    }
  });

  /**
   * @param {import('./sites.js').Site} site
   * @param {string} address Of the page that is visited, from the root.
   */
  constructor(site, address) {
    const { base = '/', publicPath, mounts } = (this.#site = site);
    this.#root = new URL(base, ORIGIN).href;
    const url = this.urlOf(address);
    if (publicPath && URL.canParse(publicPath, this.#root))
      this.#mounts.push([new URL(publicPath, this.#root).href, '']);
    for (const [prefix, folder] of mounts)
      if (URL.canParse(prefix, url)) this.#mounts.push([new URL(prefix, url).href, folder]);
    this.#mounts.sort(([a], [b]) => b.length - a.length);
  }

  /** @returns {Promise<string>} The address to use as a proxy. */
  listen() {
    // Without an answer, Chromium would try a tunnel a second time.
    this.#server.on('connect', (_, socket) => socket.on('error', () => {}).end('HTTP/1.1 403 Forbidden\r\n\r\n'));
    return listen(this.#server, '127.0.0.1', 0);
  }

  close() {
    this.#server.close().closeAllConnections();
  }

  /** @param {string} address From the root, as in a URL. */
  urlOf(address) {
    return this.#root + address;
  }

  /** The site's URLs that would reach a proxy only inside a tunnel. */
  get encryptedMounts() {
    return this.#mounts.map(([prefix]) => prefix).filter((prefix) => prefix.startsWith('https:'));
  }

  /** @param {string} url */
  isOwn(url) {
    return url.startsWith(ORIGIN) || this.#mounts.some(([prefix]) => url.startsWith(prefix));
  }

  /**
   * @param {string} url One of its own.
   * @param {string} purpose
   */
  take(url, purpose) {
    const names = [...this.#mounts, [this.#root, '']].flatMap(([prefix, folder]) => {
      const name = url.startsWith(prefix) ? nameFrom(`/${url.slice(prefix.length).split('?')[0]}`) : undefined;
      return name === undefined ? [] : [folder ? path.posix.join(folder, name) : name];
    });
    for (const name of names) {
      const found = this.#site.find(name);
      if (!found) continue;
      if (name !== 'favicon.ico') this.log.push({ name, url, purpose, file: found.file });
      return found;
    }
    const name = names[0] ?? new URL(url).pathname.slice(1);
    if (name !== 'favicon.ico') this.log.push({ name, url, purpose });
    return undefined;
  }

  /**
   * @param {http.IncomingMessage} request
   * @param {http.ServerResponse} response
   */
  #answer(request, response) {
    const url = new URL(request.url ?? '');
    if (this.isOffline || !this.isOwn(url.href)) return void response.destroy();
    if (!url.href.startsWith(ORIGIN)) response.setHeader('access-control-allow-origin', '*');
    const found = this.take(url.href, `${request.headers['sec-fetch-dest'] ?? ''}`);
    if (!found) return send(response, 404, '');
    if (found.isIndex && !url.pathname.endsWith('/')) {
      this.log.pop();
      return send(response.setHeader('location', `${url.origin}${url.pathname}/${url.search}`), 301, '');
    }
    const body = this.#site.bodies?.get(found.file);
    if (body) send(response, 200, body, found.type);
    else sendFile(response, found);
  }
}

exports.SiteServer = SiteServer;
