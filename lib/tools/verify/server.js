'use strict';
const http = require('node:http');
const path = require('node:path');
const { hasOwnHost, listen } = require('../serve/address.js');
const { nameFrom } = require('../serve/locate.js');
const { send, sendFile } = require('../serve/respond.js');

const HOST = '127.0.0.1';

/** Serves a site for one visit, and notes what is asked of it. Pages get no charset, so their own decides. */
class SiteServer {
  /** @type {string[]} */
  requests = [];
  /** @type {string[]} */
  missing = [];
  origin = '';
  /** The URL of the site's root. */
  #root = '';
  #site;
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

  /** @param {import('./sites.js').Site} site */
  constructor(site) {
    this.#site = site;
  }

  /**
   * @param {string} address Of the page, from the root.
   * @returns {Promise<string>} Its URL.
   */
  async open(address) {
    this.origin = await listen(this.#server, HOST, 0);
    const { base = '/', publicPath } = this.#site;
    this.#root = new URL(base, this.origin).href;
    const url = this.#root + address;
    if (publicPath && URL.canParse(publicPath, this.#root))
      this.#mounts.push([new URL(publicPath, this.#root).href, '']);
    for (const [prefix, folder] of this.#site.mounts)
      if (URL.canParse(prefix, url)) this.#mounts.push([new URL(prefix, url).href, folder]);
    this.#mounts.sort(([a], [b]) => b.length - a.length);
    return url;
  }

  close() {
    this.#server.close().closeAllConnections();
  }

  /** @param {string} url */
  isMounted(url) {
    return this.#mounts.some(([prefix]) => url.startsWith(prefix));
  }

  /** @param {string} url On this server, or mounted. */
  take(url) {
    const names = [...this.#mounts, [this.#root, '']].flatMap(([prefix, folder]) => {
      const name = url.startsWith(prefix) ? nameFrom(`/${url.slice(prefix.length).split('?')[0]}`) : undefined;
      return name === undefined ? [] : [folder ? path.posix.join(folder, name) : name];
    });
    for (const name of names) {
      const found = this.#site.find(name);
      if (!found) continue;
      if (name !== 'favicon.ico') this.requests.push(name);
      return found;
    }
    if (names[0] !== 'favicon.ico') this.missing.push(names[0] ?? new URL(url).pathname.slice(1));
    return undefined;
  }

  /**
   * @param {http.IncomingMessage} request
   * @param {http.ServerResponse} response
   */
  #answer(request, response) {
    if (!hasOwnHost(request, HOST)) return send(response, 403, 'This server does not answer to that host name.\n');
    const url = new URL(this.origin + request.url?.slice(1));
    const found = this.take(url.href);
    if (!found) return send(response, 404, '');
    if (found.isIndex && !url.pathname.endsWith('/'))
      return send(response.setHeader('location', `${url.origin}${url.pathname}/${url.search}`), 301, '');
    const body = this.#site.bodies?.get(found.file);
    if (body) send(response, 200, body, found.type);
    else sendFile(response, found);
  }
}

exports.SiteServer = SiteServer;
