'use strict';
// A picture of the whole page, taken without the page noticing. The driver's own full-page screenshot shrinks the
// window to one pixel for a moment, and a script that folds a menu on `resize` may or may not see that.

const TALLEST_PICTURE = 8000;

/**
 * Lets Chromium paint below the window, and keeps animated images on their first frame. Its flag holds one list, so
 * the driver's mouse has to be named again.
 */
const PAINT_SETTINGS = `--blink-settings=${[
  'mainFrameClipsContent=false',
  'imageAnimationPolicy=2',
  'primaryHoverType=2',
  'availableHoverTypes=2',
  'primaryPointerType=4',
  'availablePointerTypes=4',
]}`;

/**
 * @param {import('playwright-core').Page} tab
 * @returns {Promise<(pageHeight?: number) => Promise<Buffer>>} Without a height, it takes what the window shows.
 */
async function cameraFor(tab) {
  const { width, height } = /** @type {import('playwright-core').ViewportSize} */ (tab.viewportSize());
  const session = await tab.context().newCDPSession(tab);
  // A session knows only the window that it has set itself.
  const screen = { screenWidth: width, screenHeight: height, deviceScaleFactor: 1, mobile: false };
  await session.send('Emulation.setDeviceMetricsOverride', { width, height, ...screen });
  return async (pageHeight = 0) => {
    const whole = { x: 0, y: 0, width, height: Math.min(pageHeight, TALLEST_PICTURE), scale: 1 };
    const clip = pageHeight > height ? whole : undefined;
    const { data } = await session.send('Page.captureScreenshot', { clip, optimizeForSpeed: true });
    return Buffer.from(data, 'base64');
  };
}

module.exports = { PAINT_SETTINGS, cameraFor };
