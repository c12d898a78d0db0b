'use strict';
// Makes a page come out the same on every visit: a fixed clock, fixed random numbers, and no animation under way.
const { setTimeout: sleep } = require('node:timers/promises');
const { photograph } = require('./photograph.js');

const VIEWPORT = { width: 1100, height: 800 };
const START = Date.UTC(2024, 4, 6, 10);
/** Module loaders alternate between timers and requests, so the clock moves in steps and waits for the network. */
const STEPS_MS = [50, 50, 50, 50, 2300, 100];
const POLL_MS = 15;
const MOST_POLLS = 200;

const STYLES = `display position float visibility opacity color background-color font-family font-size font-weight
  font-style line-height letter-spacing text-align text-decoration-line text-transform white-space z-index overflow-x
  overflow-y fill cursor pointer-events border-top-width border-top-color border-top-left-radius padding-top
  padding-left`.split(/\s+/);

/** Runs in the page. */
function seedRandom() {
  let state = 1;
  Math.random = () => (state = (state * 16807) % 2147483647) / 2147483647;
}

/** Runs in the page. */
async function comeToRest() {
  await document.fonts.ready;
  /** @type {(Document | ShadowRoot)[]} */
  const roots = [document];
  for (const root of roots) {
    for (const { shadowRoot } of root.querySelectorAll('*')) if (shadowRoot) roots.push(shadowRoot);
    // The caret blinks on the real clock.
    if (root.activeElement?.matches(':read-write'))
      /** @type {HTMLElement} */ (root.activeElement).style.setProperty('caret-color', 'transparent', 'important');
  }
  for (const animation of roots.flatMap((root) => root.getAnimations())) {
    if (animation.playbackRate && animation.effect?.getComputedTiming().endTime !== Infinity) animation.finish();
    else animation.cancel();
  }
}

/** @type {import('./visit.js').Method['load']} */
async function load(tab, url, errors) {
  const loading = new Set();
  tab.on('request', (request) => loading.add(request));
  tab.on('requestfinished', (request) => loading.delete(request));
  tab.on('requestfailed', (request) => loading.delete(request));
  async function networkIsQuiet() {
    for (let quiet = 0, polls = 0; quiet < 2 && polls < MOST_POLLS; polls += 1) {
      await sleep(POLL_MS);
      quiet = loading.size > 0 ? 0 : quiet + 1;
    }
    // What is still open, such as a video, is not waited for again.
    loading.clear();
  }

  // The browser itself lets a socket reach other ports of this machine.
  await tab.context().routeWebSocket(/./, (socket) => socket.close());
  await tab.addInitScript(seedRandom);
  await tab.clock.install({ time: START - 3_600_000 });
  await tab.clock.pauseAt(START);
  await tab.goto(url);
  await networkIsQuiet();
  for (const step of STEPS_MS) {
    // What a timer throws comes out here, and is no error of the page's own.
    await tab.clock.runFor(step).catch((error) => errors.push(error.message.replace(/^clock\.runFor: /, '')));
    await networkIsQuiet();
  }
  await tab.evaluate(comeToRest);
  // A frame without a URL has no document to wait for, and any frame may go away meanwhile.
  const frames = tab.frames().filter((frame) => frame.parentFrame() && frame.url());
  await Promise.allSettled(frames.map((frame) => frame.evaluate(comeToRest)));
}

/** @type {Omit<import('./visit.js').Method, 'timeout'>} */
exports.steady = {
  profile: { viewport: VIEWPORT, serviceWorkers: 'block', acceptDownloads: false },
  styles: STYLES,
  load,
  photograph,
};
