'use strict';
// Chromium as the judge of whether two pages are the same: the visits of `verify`, on the real clock and with no
// tolerance. Nothing leaves loopback.
const assert = require('node:assert/strict');
const { after } = require('node:test');
const { launch } = require('../../lib/tools/verify/launch.js');
const { folderSite } = require('../../lib/tools/verify/sites.js');
const visits = require('../../lib/tools/verify/visit.js');
const { built } = require('./site.js');

let launched;
after(async () => (await launched)?.close());
const browser = () => (launched ??= launch());

const method = {
  profile: { viewport: { width: 900, height: 600 } },
  styles: [
    'display',
    'color',
    'background-color',
    'font-family',
    'font-size',
    'font-variant-numeric',
    'backdrop-filter',
    'visibility',
  ],
  timeout: 120_000,
  async load(tab, url) {
    await tab.goto(url);
    // A page whose work outlasts its load event names the promise to wait for.
    await tab.evaluate('Promise.all([window.finished, document.fonts.ready]).then(() => {})');
  },
  photograph: (tab) => tab.screenshot(),
};

/** With each element as one line, for assertions to match. */
const inLines = (seen) => ({
  ...seen,
  elements: seen.elements.map(({ tag, box, before, styles }) =>
    [tag, ...box, before, ...Object.values(styles)].join(' '),
  ),
});

/** Opens `url` and records what a visitor gets. Requests that `isLocal` turns down are refused. */
const open = async (url, isLocal) => inLines(await visits.open(await browser(), url, method, isLocal));

/** Serves `folder`, and opens one of its pages. */
const visit = async (folder, page = 'index.html') =>
  inLines(await visits.visit(await browser(), folderSite(folder), page, method));

function assertLooksSame(now, was) {
  for (const key of ['title', 'text', 'elements', 'missing']) assert.deepEqual(now[key], was[key], key);
  assert.deepEqual(now.remote.sort(), was.remote.sort());
  assert.equal(now.errors.length, was.errors.length, `script errors: ${now.errors}`);
  assert.ok(now.picture.equals(was.picture), 'the screenshots differ');
}

/** Builds a site and asserts that its page is the same. Returns the build, with what the visit of it found. */
async function assertSame(files, options = {}, page = 'index.html') {
  const site = await built(files, options);
  const [was, now] = await Promise.all([visit(site.source, page), visit(site.target, page)]);
  assertLooksSame(now, was);
  return { ...site, ...now };
}

module.exports = { assertLooksSame, assertSame, browser, open, visit };
