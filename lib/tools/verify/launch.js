'use strict';
const { GroundupError } = require('../../native/errors.js');
const { driver, findBrowser } = require('./find-browser.js');
const { PAINT_WHOLE_PAGE } = require('./photograph.js');

/** These keep on loopback what a route does not see: sockets, WebRTC, prefetches and the browser's own traffic. */
const OFFLINE = [
  '--disable-quic',
  '--disable-background-networking',
  '--no-proxy-server',
  '--force-webrtc-ip-handling-policy=disable_non_proxied_udp',
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
];

/** Starts the user's Chromium, cut off from the network. */
async function launch() {
  const executablePath = findBrowser();
  const hint = 'Install Chromium or Chrome, or set CHROMIUM to its path.';
  /** @param {string} message */
  const failure = (message) => new GroundupError({ code: 'no-browser', message, hint });
  if (!executablePath) throw failure('cannot find Chromium or Chrome');
  try {
    return await driver().launch({ executablePath, args: ['--disable-gpu', PAINT_WHOLE_PAGE, ...OFFLINE] });
  } catch (/** @type {any} */ error) {
    throw failure(`cannot start ${executablePath}: ${error.message.split('\n')[0]}`);
  }
}

exports.launch = launch;
