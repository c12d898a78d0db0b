'use strict';
// Follows the requests of a tab and its workers. A page's `load` event is not enough to wait for: backgrounds and fonts
// are requested only when a style is first worked out, which may be later.

/** @typedef {import('playwright-core').Request} Request */

const LONGEST_WAIT_MS = 10_000;
/** The body of a response that no script reads never ends. */
const LONGEST_BODY_MS = 500;
const ENDLESS = new Set(['media', 'eventsource', 'websocket']);

class Requests {
  /** @type {string[]} */
  urls = [];
  /** @type {Map<Request, { ended: Promise<unknown>, end: (value?: unknown) => void }>} */
  #open = new Map();

  /** @param {import('playwright-core').Page} tab */
  constructor(tab) {
    tab.on('request', (request) => this.#begin(request));
    tab.on('requestfinished', (request) => this.#end(request));
    tab.on('requestfailed', (request) => this.#end(request));
    tab.on('response', (response) => {
      const request = response.request();
      if (request.resourceType() === 'fetch') setTimeout(() => this.#end(request), LONGEST_BODY_MS).unref();
    });
    // A document that is left need not report how its requests ended.
    tab.on('framedetached', (frame) => this.#endAllOf(frame));
  }

  /** @param {Request} request */
  #begin(request) {
    if (!/^(https?|file):/.test(request.url())) return;
    this.urls.push(request.url());
    if (request.isNavigationRequest()) this.#endAllOf(request.frame());
    if (ENDLESS.has(request.resourceType())) return;
    /** @type {(value?: unknown) => void} */
    let end = () => {};
    const ended = new Promise((resolve) => (end = resolve));
    this.#open.set(request, { ended, end });
    setTimeout(() => this.#end(request), LONGEST_WAIT_MS).unref();
  }

  /** @param {Request} request */
  #end(request) {
    this.#open.get(request)?.end();
    this.#open.delete(request);
  }

  /** @param {import('playwright-core').Frame} frame */
  #endAllOf(frame) {
    for (const request of this.#open.keys()) if (request.frame() === frame) this.#end(request);
  }

  /**
   * Waits for those that are open now. Not for later ones, since an `onerror` handler may make them without end.
   * @returns {Promise<boolean>} Whether there were any.
   */
  async ended() {
    return (await Promise.all([...this.#open.values()].map(({ ended }) => ended))).length > 0;
  }
}

exports.Requests = Requests;
