'use strict';
const fs = require('node:fs');
const http = require('node:http');
const path = require('node:path');
const { escapeText } = require('../../native/markup.js');
const { asGroundupError, placeOf } = require('../../native/errors.js');
const { hasOwnHost, listen } = require('./address.js');
const { locate, nameFrom } = require('./locate.js');
const { OWN_PATH, Page } = require('./page.js');
const { send, sendFile } = require('./respond.js');
const { Served } = require('./served.js');

const NUDGE = 'data: changed\n\n';

/** @param {string} name */
const notFoundPage = (name) => `<!doctype html>
<meta charset="utf-8"><meta name="viewport" content="width=device-width"><meta name="color-scheme" content="light dark">
<title>Not found</title>
<body style="font: 16px/1.5 system-ui, sans-serif; max-width: 40em; margin: 4em auto; padding: 0 1em">
<h1>Not found</h1>
<p>The build has no <code>/${escapeText(name)}</code>. This page reloads when it does.</p>
`;

/**
 * Markup that a page's script asks for is data, and gets no client.
 * @param {http.IncomingHttpHeaders} headers
 */
function wantsPage({ accept = '', referer, 'sec-fetch-dest': destination, 'x-requested-with': library }) {
  return library !== 'XMLHttpRequest' && (accept.includes('text/html') || !(destination || referer));
}

/** Serves the targets of some watchers, and tells the open pages of each build. */
class LiveServer {
  #watchers;
  #host;
  #port;
  /** @type {Set<http.ServerResponse>} */
  #listeners = new Set();
  #served = new Served((name) => this.#locate(name));

  /**
   * @param {import('../watch/watcher.js').Watcher[]} watchers
   * @param {{ host?: string, port?: number }} address
   */
  constructor(watchers, { host = '127.0.0.1', port }) {
    this.#watchers = watchers;
    this.#host = host.replace(/^\[(.*)\]$/, '$1');
    this.#port = port;
    for (const watcher of watchers) {
      watcher.on('error', () => this.#nudge());
      watcher.on('build', () => {
        this.#served.review();
        this.#nudge();
      });
    }
  }

  /** @returns {Promise<string>} The URL. */
  async listen() {
    const server = http.createServer((request, response) => {
      try {
        this.#answer(request, response);
      } catch (error) {
        if (response.headersSent) response.destroy();
        else send(response, 500, `${asGroundupError(error).message}\n`);
      }
    });
    return (await listen(server, this.#host, this.#port)) + this.#base().slice(1);
  }

  #nudge() {
    for (const listener of this.#listeners) listener.write(NUDGE);
  }

  #base() {
    return this.#watchers[0]?.base ?? '/';
  }

  /** @param {string} name From the host's root. */
  #locate(name) {
    const folder = nameFrom(this.#base()) ?? '';
    if (!`${name}/`.startsWith(folder)) return undefined;
    return locate(
      this.#watchers.flatMap(({ target }) => target ?? []),
      name.slice(folder.length),
    );
  }

  /**
   * @param {http.IncomingMessage} request
   * @param {http.ServerResponse} response
   */
  #answer(request, response) {
    response.setHeader('cache-control', 'no-store');
    if (!hasOwnHost(request, this.#host))
      return send(response, 403, 'This server does not answer to that host name. See --host.\n');
    if (request.method !== 'GET' && request.method !== 'HEAD')
      return send(response.setHeader('allow', 'GET, HEAD'), 405, 'Only GET and HEAD are served.\n');
    const [pathname] = (request.url ?? '').split('?');
    const query = request.url?.slice(pathname.length) ?? '';
    if (pathname === `${OWN_PATH}client.js`)
      return send(response, 200, fs.readFileSync(path.join(__dirname, 'client.js')), 'text/javascript; charset=utf-8');
    if (pathname === `${OWN_PATH}events`) return this.#subscribe(response);
    if (pathname === `${OWN_PATH}state`)
      return send(response, 200, JSON.stringify(this.#stateFor(new URLSearchParams(query))), 'application/json');

    if (pathname === '/' && this.#base() !== '/')
      return send(response.setHeader('location', this.#base() + query), 302, `The site is under ${this.#base()}\n`);
    const name = nameFrom(pathname);
    if (name === undefined) return send(response, 400, 'That is not a path in the site.\n');
    const found = this.#locate(name);
    if (found?.isIndex && !pathname.endsWith('/')) {
      const folder = `/${name.split('/').map(encodeURIComponent).join('/')}/`;
      return send(response.setHeader('location', folder + query), 301, `Moved to ${folder}\n`);
    }
    const isPage = wantsPage(request.headers);
    this.#served.note(name, isPage, found);
    if (found && !(isPage && found.type === 'text/html')) return sendFile(response, found);
    if (!isPage) return send(response, 404, 'Not found.\n');
    const page = new Page(found ? fs.readFileSync(found.file) : Buffer.from(notFoundPage(name)));
    send(
      response,
      found ? 200 : 404,
      page.withClient({ pathname, ...this.#served.version }, request.headers.host ?? ''),
      page.type,
    );
  }

  /** @param {http.ServerResponse} response */
  #subscribe(response) {
    response.writeHead(200, { 'content-type': 'text/event-stream' });
    if (response.req.method === 'HEAD') return void response.end();
    this.#listeners.add(response.on('close', () => this.#listeners.delete(response)));
    // Something may have happened while nobody listened.
    response.write(NUDGE);
  }

  /**
   * What a page needs to catch up, however much it has missed.
   * @param {URLSearchParams} asked
   */
  #stateFor(asked) {
    const { version } = this.#served;
    const errors = this.#watchers.flatMap(({ failure }) => {
      const error = failure && asGroundupError(failure);
      return error ? (error.warnings ?? [error.toJSON()]) : [];
    });
    const name = asked.get('style') === String(version.style) ? undefined : nameFrom(asked.get('pathname') ?? '');
    const found = name === undefined ? undefined : this.#locate(name);
    const sheets = found?.type === 'text/html' ? new Page(fs.readFileSync(found.file)).sheets() : [];
    return { ...version, sheets, errors: errors.map((error) => ({ ...error, place: placeOf(error) })) };
  }
}

exports.LiveServer = LiveServer;
