'use strict';
// A page's `load` event does not wait for backgrounds and other images of CSS: they are requested only when a style is
// first worked out, which may be later.

/**
 * Follows the images that a tab loads from now on.
 * @param {import('playwright-core').Page} tab
 * @returns {Promise<() => Promise<void>>} Waits for the images that the page needs at that moment. Not for later ones,
 *   since an `onerror` handler may ask for them without end.
 */
async function followImages(tab) {
  // The driver tells of a request only once it is intercepted, which may be long after the page has made it.
  const session = await tab.context().newCDPSession(tab);
  /** @type {Map<string, () => void>} What to call when each request has ended. */
  const loading = new Map();

  /** @param {{ requestId: string }} request */
  function end({ requestId }) {
    loading.get(requestId)?.();
    loading.delete(requestId);
  }

  session.on('Network.requestWillBeSent', ({ requestId, type }) => {
    if (type === 'Image' && !loading.has(requestId)) loading.set(requestId, () => {});
  });
  session.on('Network.loadingFinished', end);
  session.on('Network.loadingFailed', end);
  // A document that is left need not report how its requests ended.
  session.on('Page.frameNavigated', ({ frame }) => {
    if (!frame.parentId) for (const requestId of loading.keys()) end({ requestId });
  });
  await Promise.all([session.send('Page.enable'), session.send('Network.enable')]);

  return async () => {
    // This lays the page out, and is answered after the events of the requests which that makes.
    await session.send('Page.getLayoutMetrics');
    await Promise.all([...loading.keys()].map((id) => new Promise((ended) => loading.set(id, () => ended(id)))));
  };
}

exports.followImages = followImages;
