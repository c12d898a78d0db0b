'use strict';
const fs = require('node:fs');
const path = require('node:path');
const { requirePeer } = require('../common/peers.js');

const COMMANDS = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome'];
const USUAL_PLACES = [
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  '/Applications/Chromium.app/Contents/MacOS/Chromium',
  'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
];

/** @returns {import('playwright-core').BrowserType} */
const driver = () => requirePeer('playwright-core', 'verify').chromium;

/** The path of Chromium or Chrome, if there is one. `CHROMIUM` overrides the search. */
function findBrowser() {
  const folders = (process.env.PATH ?? '').split(path.delimiter);
  const onPath = COMMANDS.flatMap((command) => folders.map((folder) => path.join(folder, command)));
  const downloaded = driver().executablePath();
  return process.env.CHROMIUM || [...onPath, ...USUAL_PLACES, downloaded].find((file) => fs.existsSync(file));
}

module.exports = { driver, findBrowser };
