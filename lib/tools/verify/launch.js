'use strict';
const { GroundupError } = require('../../native/errors.js');
const { driver, findBrowser } = require('./find-browser.js');
const { PAINT_SETTINGS } = require('./photograph.js');

/** These keep on loopback what does not go through a visit's server: WebRTC, and the browser's own traffic. */
const OFFLINE = [
  '--disable-quic',
  '--disable-background-networking',
  '--no-proxy-server',
  '--force-webrtc-ip-handling-policy=disable_non_proxied_udp',
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
];

/**
 * For each new profile, Chromium would start processes for its address bar and a spare one, which doubles the cost.
 * The flag holds one list, so what the driver turns off for steady tabs has to be named again.
 */
const FEWER_FEATURES = `--disable-features=${[
  ['WebUIOmniboxPopup', 'WebUIOmniboxAimPopup', 'SpareRendererForSitePerProcess'],
  ['HttpsUpgrades', 'HttpsFirstBalancedModeAutoEnable', 'PaintHolding', 'DestroyProfileOnBrowserClose'],
  ['AvoidUnnecessaryBeforeUnloadCheckSync', 'AvoidCorsURLLoaderRestartOnRedirect', 'ThirdPartyStoragePartitioning'],
  ['MediaRouter', 'OptimizationHints', 'NetworkTimeServiceQuerying', 'PreconnectToSearch', 'LensOverlay', 'AimEnabled'],
]}`;

/** Starts the user's Chromium, cut off from the network. */
async function launch() {
  const executablePath = findBrowser();
  const hint = 'Install Chromium or Chrome, or set CHROMIUM to its path.';
  /** @param {string} message */
  const failure = (message) => new GroundupError({ code: 'no-browser', message, hint });
  if (!executablePath) throw failure('cannot find Chromium or Chrome');
  try {
    const args = ['--disable-gpu', '--disable-smooth-scrolling', FEWER_FEATURES, PAINT_SETTINGS, ...OFFLINE];
    return await driver().launch({ executablePath, args });
  } catch (/** @type {any} */ error) {
    throw failure(`cannot start ${executablePath}: ${error.message.split('\n')[0]}`);
  }
}

exports.launch = launch;
