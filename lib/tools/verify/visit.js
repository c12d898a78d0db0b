'use strict';
// A tab in a fresh profile, and the record of what it gets.
const { stateOf } = require('./in-page/describe.js');
const { Requests } = require('./requests.js');

/**
 * @typedef {import('playwright-core').Browser} Browser
 * @typedef {import('./server.js').SiteServer} SiteServer
 * @typedef {import('playwright-core').BrowserContextOptions} ProfileOptions
 * @typedef {{ errors: string[], syntaxErrors: string[], local: string[], remote: string[] }} Events
 * @typedef {import('./in-page/describe.js').PageState & Events & { asked: import('./server.js').Asked[] }} Observation
 */

/**
 * @param {import('playwright-core').Route} route
 * @param {SiteServer} server
 */
function answerFromSite(route, server) {
  if (server.isOffline) return route.abort();
  const request = route.request();
  const found = server.take(request.url(), request.resourceType().replace('stylesheet', 'style'));
  const headers = { 'access-control-allow-origin': '*' };
  return route.fulfill(found ? { path: found.file, contentType: found.type, headers } : { status: 404, headers });
}

class Visit {
  /** @type {string[]} */
  errors = [];
  /** @type {string[]} */
  #syntaxErrors = [];

  /**
   * @param {import('playwright-core').Page} tab
   * @param {Pick<SiteServer, 'isOwn' | 'log' | 'close'>} server
   */
  constructor(tab, server) {
    this.tab = tab;
    this.server = server;
    this.requests = new Requests(tab);
    tab.setDefaultTimeout(0);
    tab.on('popup', (popup) => popup.close().catch(() => {}));
    tab.on('pageerror', ({ name, message }) => {
      this.errors.push(message);
      if (name === 'SyntaxError') this.#syntaxErrors.push(message);
    });
  }

  /**
   * A tab that can reach nothing but the site. It has opened no page yet.
   * @param {Browser} browser
   * @param {SiteServer} server
   * @param {ProfileOptions} options
   * @param {string} [firstScript] Runs in each document, before its own scripts.
   */
  static async to(browser, server, options, firstScript) {
    /** @type {import('playwright-core').BrowserContext | undefined} */
    let profile;
    try {
      const proxy = { server: await server.listen(), bypass: '<-loopback>' };
      profile = await browser.newContext({ ...options, proxy, acceptDownloads: false });
      const mounts = server.encryptedMounts;
      /** @param {URL} url */
      const isMounted = ({ href }) => mounts.some((prefix) => href.startsWith(prefix));
      if (mounts.length > 0) await profile.route(isMounted, (route) => answerFromSite(route, server).catch(() => {}));
      if (firstScript) await profile.addInitScript(firstScript);
      return new Visit(await profile.newPage(), server);
    } catch (error) {
      server.close();
      await profile?.close();
      throw error;
    }
  }

  /**
   * @param {string[]} styles The properties to read.
   * @param {boolean} isThorough See `stateOf`.
   * @returns {Promise<Observation>}
   */
  async observe(styles, isThorough) {
    const state = await stateOf(this.tab, styles, isThorough);
    const { urls } = this.requests;
    return {
      ...state,
      errors: [...this.errors],
      syntaxErrors: [...this.#syntaxErrors],
      local: urls.filter((url) => this.server.isOwn(url)),
      remote: urls.filter((url) => !this.server.isOwn(url)),
      asked: [...this.server.log],
    };
  }

  async close() {
    this.server.close();
    await this.tab.context().close();
  }
}

exports.Visit = Visit;
