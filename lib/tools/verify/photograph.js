'use strict';
// A picture of the whole page, taken without the page noticing. The driver's own full-page screenshot shrinks the
// window to one pixel for a moment, and a script that folds a menu on `resize` may or may not see that.

const TALLEST_PICTURE = 8000;

/** Lets Chromium paint below the window. Its flag holds one list, so the driver's mouse has to be named again. */
const PAINT_WHOLE_PAGE = `--blink-settings=${[
  'mainFrameClipsContent=false',
  'primaryHoverType=2',
  'availableHoverTypes=2',
  'primaryPointerType=4',
  'availablePointerTypes=4',
]}`;

/** @type {import('./visit.js').Method['photograph']} */
async function photograph(tab, pageHeight) {
  const { width, height } = /** @type {import('playwright-core').ViewportSize} */ (tab.viewportSize());
  const session = await tab.context().newCDPSession(tab);
  // A session knows only the window that it has set itself.
  const screen = { screenWidth: width, screenHeight: height, deviceScaleFactor: 1, mobile: false };
  await session.send('Emulation.setDeviceMetricsOverride', { width, height, ...screen });
  const clip = { x: 0, y: 0, width, height: Math.min(Math.max(height, pageHeight), TALLEST_PICTURE), scale: 1 };
  const { data } = await session.send('Page.captureScreenshot', { clip });
  return Buffer.from(data, 'base64');
}

module.exports = { PAINT_WHOLE_PAGE, photograph };
