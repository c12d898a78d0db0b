'use strict';
// Ends whatever runs on the real clock, so that a page looks the same however fast the machine is.
const { allRoots, probe } = require('./run.js');

/**
 * @param {object} how
 * @param {number} how.milliseconds How far the clock moves first.
 * @param {boolean} how.waitsForPaint Observers and the events of scrolling and of animations come with a frame.
 */
async function comeToRest({ milliseconds, waitsForPaint }) {
  const MOST_FRAMES = 5;
  if (milliseconds > 0 && !(await probe().clock.advance(milliseconds))) return;
  const roots = allRoots();
  function endAnimations() {
    const running = roots.flatMap((root) => root.getAnimations()).filter(({ playState }) => playState === 'running');
    for (const animation of running) {
      if (animation.playbackRate && animation.effect?.getComputedTiming().endTime !== Infinity) animation.finish();
      else animation.cancel();
    }
    return running.length;
  }

  await document.fonts.ready;
  for (const root of roots) {
    // The caret blinks.
    if (root.activeElement?.matches(':read-write'))
      /** @type {HTMLElement} */ (root.activeElement).style.setProperty('caret-color', 'transparent', 'important');
    for (const player of /** @type {NodeListOf<HTMLMediaElement>} */ (root.querySelectorAll('video, audio'))) {
      player.pause();
      if (player.currentTime > 0) player.currentTime = 0;
    }
    // One side may have more lazy images than the other, and a picture of the whole page shows them all.
    for (const image of root.querySelectorAll('img[loading=lazy i]')) image.setAttribute('loading', 'eager');
    for (const marquee of root.querySelectorAll('marquee')) marquee.stop();
  }
  endAnimations();
  for (let frames = 0; waitsForPaint && frames < MOST_FRAMES; frames += 1) {
    await probe().nextFrame();
    if (endAnimations() === 0) break;
  }
}

/** Resolves when each service worker that the page has registered is active, or has failed. */
async function serviceWorkersAreReady() {
  for (const outcome of await Promise.allSettled(probe().registrations)) {
    const registration = outcome.status === 'fulfilled' ? outcome.value : undefined;
    const worker = registration?.installing ?? registration?.active ?? registration?.waiting;
    while (worker && worker.state !== 'activated' && worker.state !== 'redundant') {
      // A second version waits until the pages of the first are closed.
      if (worker.state === 'installed' && registration?.active) break;
      await new Promise((changed) => worker.addEventListener('statechange', changed, { once: true }));
    }
  }
}

module.exports = { comeToRest, serviceWorkersAreReady };
