'use strict';
// Tabs of Chromium for a test to drive. Nothing leaves loopback.
const { browser } = require('./browser.js');

/** A browser profile that ends with the test. */
async function profileFor(context) {
  const profile = await (await browser()).newContext({ viewport: { width: 900, height: 600 } });
  context.after(() => profile.close());
  return profile;
}

async function tabOn(profile, url) {
  const tab = await profile.newPage();
  await tab.goto(url);
  return tab;
}

module.exports = { profileFor, tabOn };
