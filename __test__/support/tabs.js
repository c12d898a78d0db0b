'use strict';
// Tabs of Chromium for a test to drive. Nothing leaves loopback.
const { after } = require('node:test');
const { chromium } = require('playwright-core');
const { findBrowser } = require('../../scripts/find-browser.js');

const args = [
  '--disable-quic',
  '--disable-gpu',
  '--disable-background-networking',
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
];
let launched;
after(async () => (await launched)?.close());

/** A browser profile that ends with the test. */
async function profileFor(context) {
  const browser = await (launched ??= chromium.launch({ executablePath: findBrowser(), args }));
  const profile = await browser.newContext({ viewport: { width: 900, height: 600 } });
  context.after(() => profile.close());
  return profile;
}

async function tabOn(profile, url) {
  const tab = await profile.newPage();
  await tab.goto(url);
  return tab;
}

module.exports = { profileFor, tabOn };
