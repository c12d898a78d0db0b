'use strict';
// Opens a page in a fresh profile, and records what a visitor gets.
const { stateOf } = require('./describe.js');
const { followImages } = require('./images.js');
const { SiteServer } = require('./server.js');

/**
 * @typedef {import('playwright-core').Browser} Browser
 * @typedef {import('playwright-core').Page} Tab
 * @typedef {{ errors: string[], syntaxErrors: string[], local: string[], remote: string[] }} Traffic
 * @typedef {import('./describe.js').PageState & Traffic & { picture: Buffer }} Sight
 * @typedef {Sight & { requests: string[], missing: string[] }} Visit
 */

/**
 * @typedef {object} Method How to look at a page.
 * @property {import('playwright-core').BrowserContextOptions} profile
 * @property {string[]} styles
 * @property {number} timeout For the whole visit, in milliseconds.
 * @property {(tab: Tab, url: string, errors: string[]) => Promise<void>} load Resolves when the page is at rest.
 * @property {(tab: Tab, height: number) => Promise<Buffer>} photograph
 */

/**
 * @param {Browser} browser
 * @param {string} url
 * @param {Method} method
 * @param {(url: string) => boolean} isLocal Other requests are refused.
 * @param {SiteServer} [server] Answers for the remote URLs that it has mounted.
 * @returns {Promise<Sight>}
 */
async function open(browser, url, method, isLocal, server) {
  const profile = await browser.newContext(method.profile);
  /** @type {Traffic} */
  const traffic = { errors: [], syntaxErrors: [], local: [], remote: [] };

  /** @param {import('playwright-core').Route} route */
  function direct(route) {
    const asked = route.request().url();
    const isOwn = isLocal(asked);
    const isMounted = !isOwn && server?.isMounted(asked);
    (isOwn || isMounted ? traffic.local : traffic.remote).push(asked);
    if (!isMounted) return isOwn ? route.continue() : route.abort();
    const found = server?.take(asked);
    const headers = { 'access-control-allow-origin': '*' };
    return route.fulfill(found ? { path: found.file, contentType: found.type, headers } : { status: 404, headers });
  }

  async function look() {
    await profile.route(/^(https?|file):/, (route) => direct(route).catch(() => route.abort().catch(() => {})));
    const tab = await profile.newPage();
    tab.setDefaultTimeout(0);
    tab.on('pageerror', ({ name, message }) => {
      traffic.errors.push(message);
      if (name === 'SyntaxError') traffic.syntaxErrors.push(message);
    });
    const imagesHaveArrived = await followImages(tab);
    await method.load(tab, url, traffic.errors);
    await imagesHaveArrived();
    const state = await stateOf(tab, method.styles);
    return { ...traffic, ...state, picture: await method.photograph(tab, state.height) };
  }

  let timer;
  /** @type {Promise<never>} */
  const deadline = new Promise((_, reject) => {
    timer = setTimeout(() => reject(new Error(`it is still busy after ${method.timeout} ms`)), method.timeout);
  });
  try {
    return await Promise.race([look(), deadline]);
  } finally {
    clearTimeout(timer);
    await profile.close();
  }
}

/**
 * @param {Browser} browser
 * @param {import('./sites.js').Site} site
 * @param {string} address Of the page, from the root, as in a URL.
 * @param {Method} method
 * @returns {Promise<Visit>}
 */
async function visit(browser, site, address, method) {
  const server = new SiteServer(site);
  try {
    const url = await server.open(address);
    const sight = await open(browser, url, method, (asked) => asked.startsWith(server.origin), server);
    return { ...sight, requests: server.requests.toSorted(), missing: server.missing.toSorted() };
  } finally {
    server.close();
  }
}

module.exports = { open, visit };
