'use strict';
// Uses one side of a site, so that it comes out the same every time: on a fixed clock, with fixed random numbers, and
// with nothing under way after a step.
const { setTimeout: sleep } = require('node:timers/promises');
const { aimAt, chooseNext, scrollOn } = require('./in-page/controls.js');
const { probeScript } = require('./in-page/probe.js');
const { comeToRest, serviceWorkersAreReady } = require('./in-page/rest.js');
const { probe, run } = require('./in-page/run.js');
const { cameraFor } = require('./photograph.js');
const { SiteServer } = require('./server.js');
const { Visit } = require('./visit.js');

/**
 * @typedef {import('./steps.js').Step} Step
 * @typedef {import('./visit.js').Observation & { picture: Buffer, downloads: import('./traffic.js').Download[] }} Sight
 */

/** Module loaders alternate between timers and requests, so the clock moves in stages and waits for the network. */
const AFTER_LOAD_MS = [50, 50, 50, 50, 2300, 100];
/** Long enough for a search that waits for the last key, and then for its answer to be drawn. */
const AFTER_STEP_MS = [900, 100];
const AFTER_STRIDE_MS = [100];
const MOST_STRIDES = 12;
const MOST_WAVES = 12;
const LONGEST_WORKER_WAIT_MS = 2000;

const STYLES = `display position float visibility opacity color background-color font-family font-size font-weight
  font-style line-height letter-spacing text-align text-decoration-line text-transform white-space z-index overflow-x
  overflow-y fill cursor pointer-events border-top-width border-top-color border-top-left-radius padding-top
  padding-left`.split(/\s+/);

/** @param {string} page */
const addressOf = (page) => page.split('/').map(encodeURIComponent).join('/');

class Visitor {
  #visit;
  #server;
  #photograph;
  #scales;

  /**
   * @param {Visit} visit
   * @param {SiteServer} server
   * @param {Awaited<ReturnType<typeof cameraFor>>} photograph
   * @param {import('./traffic.js').Scales} scales
   */
  constructor(visit, server, photograph, scales) {
    this.#visit = visit;
    this.#server = server;
    this.#photograph = photograph;
    this.#scales = scales;
  }

  /**
   * @param {import('./pair.js').Outing} outing
   * @param {import('./sites.js').Site} site
   */
  static async of({ browser, page, view, scales }, site) {
    const server = new SiteServer(site, addressOf(page));
    const visit = await Visit.to(browser, server, view.profile, probeScript(Boolean(view.hasServiceWorkers)));
    const photograph = await cameraFor(visit.tab).catch((error) => visit.close().then(() => Promise.reject(error)));
    return new Visitor(visit, server, photograph, scales);
  }

  /**
   * @template A, R
   * @param {(argument: A) => R} work A function of `in-page`.
   * @param {A} [argument]
   */
  ask(work, argument) {
    return run(this.#visit.tab, work, argument);
  }

  /**
   * Waits for all that the page has set going, and for what that sets going in turn.
   * @param {number} [time] How far the clock moves first.
   */
  async #quieten(time = 0) {
    const { tab, requests } = this.#visit;
    // A frame without a URL has no document to wait for, and any frame may go away meanwhile.
    const frames = () => tab.frames().filter((frame) => frame.parentFrame() && frame.url());
    // A timer of a worker's own runs after the messages that it has been sent.
    const workers = () => tab.workers().map((worker) => worker.evaluate('new Promise((done) => setTimeout(done))'));
    for (let wave = 0; wave < MOST_WAVES; wave += 1) {
      const [known, milliseconds] = [requests.urls.length, wave === 0 ? time : 0];
      const hasWaited = await requests.ended();
      if (tab.workers().length > 0)
        await Promise.race([Promise.allSettled(workers()), sleep(LONGEST_WORKER_WAIT_MS, 0, { ref: false })]);
      await Promise.allSettled(frames().map((frame) => run(frame, comeToRest, { milliseconds, waitsForPaint: false })));
      // A page that redirects as it loads takes the call with it.
      const hasRested = await this.ask(comeToRest, { milliseconds, waitsForPaint: true }).then(
        () => true,
        () => tab.waitForLoadState(),
      );
      if (hasRested && !hasWaited && requests.urls.length === known) return;
    }
  }

  /** @param {number[]} stages How far the clock moves each time. */
  async #rest(stages) {
    for (const milliseconds of [0, ...stages]) await this.#quieten(milliseconds);
  }

  /**
   * Brings a control into the window.
   * @param {import('./steps.js').Control} control
   * @returns {Promise<{ x: number, y: number } | null>} Where to point, unless something covers it.
   */
  async reach({ label, nth }) {
    const point = await this.ask(aimAt, { label, nth });
    if (point && !point.hasScrolled) return point;
    // The page may move it in answer to the scrolling.
    await this.#quieten();
    return point && this.ask(aimAt, { label, nth });
  }

  /** @param {Step} step */
  async take(step) {
    const { tab } = this.#visit;
    switch (step.verb) {
      case 'open':
        await tab.goto(this.#server.urlOf(addressOf(step.page)));
        await this.#rest(AFTER_LOAD_MS);
        return this.ask(() => probe().stay());
      case 'install':
        await this.ask(serviceWorkersAreReady);
        return this.#quieten();
      case 'disconnect':
        this.#server.isOffline = true;
        return tab.context().setOffline(true);
      case 'scroll':
        for (let left = MOST_STRIDES; left > 0 && (await this.ask(scrollOn, left)); left -= 1)
          await this.#rest(AFTER_STRIDE_MS);
        break;
      case 'press':
        await tab.keyboard.press(step.key);
        break;
      default: {
        const point = await this.reach(step.control);
        if (!point) break;
        if (step.verb === 'choose') await this.ask(chooseNext, step.control);
        else await tab.mouse[step.verb === 'hover' ? 'move' : 'click'](point.x, point.y);
        if (step.text) await this.#rest(AFTER_STEP_MS).then(() => tab.keyboard.type(`${step.text}`));
      }
    }
    return this.#rest(AFTER_STEP_MS);
  }

  /**
   * @param {boolean} isWhole Whether the picture is of all the page, or of the window.
   * @param {boolean} isThorough Whether all styles are read, or those that a step may have changed.
   * @returns {Promise<Sight>}
   */
  async look(isWhole, isThorough) {
    const seen = await this.#visit.observe(STYLES, isThorough);
    const picture = await this.#photograph(isWhole ? seen.height : undefined);
    return { ...seen, picture, downloads: await this.#scales.weigh(seen.asked) };
  }

  /** For what no event announces, such as the answer of a database. */
  async linger() {
    await sleep(300);
    await this.#quieten();
  }

  close() {
    return this.#visit.close();
  }
}

exports.Visitor = Visitor;
