'use strict';
// Chromium as the judge of whether two pages are the same: the visits of `verify`, on the real clock and with no
// tolerance. Nothing leaves loopback.
const assert = require('node:assert/strict');
const { after } = require('node:test');
const { launch } = require('../../lib/tools/verify/launch.js');
const { folderSite } = require('../../lib/tools/verify/sites.js');
const { SiteServer } = require('../../lib/tools/verify/server.js');
const { Visit } = require('../../lib/tools/verify/visit.js');
const { built } = require('./site.js');

let launched;
after(async () => (await launched)?.close());
const browser = () => (launched ??= launch());

const PROFILE = { viewport: { width: 900, height: 600 } };
const STYLES = 'display color background-color font-family font-size font-variant-numeric backdrop-filter visibility';
const TIMEOUT_MS = 120_000;

/** Records what a visitor gets, with each element as one line, for assertions to match. */
async function look(visiting, url) {
  const { tab, requests } = visiting;
  const timer = setTimeout(() => visiting.close(), TIMEOUT_MS);
  try {
    await tab.goto(url);
    // A page whose work outlasts its load event names the promise to wait for.
    await tab.evaluate('Promise.all([window.finished, document.fonts.ready]).then(() => {})');
    // Laying a document out requests the images of its CSS.
    const frames = tab.frames().filter((frame) => frame.url());
    await Promise.allSettled(frames.map((frame) => frame.evaluate('document.documentElement.offsetHeight')));
    await requests.ended();
    const { asked, elements, ...seen } = await visiting.observe(STYLES.split(' '), true);
    const namesOf = (isFound) => asked.filter(({ file }) => Boolean(file) === isFound).map(({ name }) => name);
    return {
      ...seen,
      elements: elements.map(({ tag, box, before, styles }) =>
        [tag, ...box, before, ...Object.values(styles)].join(' '),
      ),
      requests: namesOf(true).sort(),
      missing: namesOf(false).sort(),
      picture: await tab.screenshot(),
    };
  } finally {
    clearTimeout(timer);
    await visiting.close();
  }
}

/** Opens a file, or a URL on a test's own server. `isLocal` says which requests count as the site's. */
async function open(url, isLocal) {
  const tab = await (await (await browser()).newContext(PROFILE)).newPage();
  return look(new Visit(tab, { isOwn: isLocal, log: [], close() {} }), url);
}

/** Serves `folder`, and opens one of its pages. */
async function visit(folder, page = 'index.html') {
  const server = new SiteServer(folderSite(folder), page);
  return look(await Visit.to(await browser(), server, PROFILE), server.urlOf(page));
}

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
  assert.ok(was.requests.length > 0, `${page} is not served`);
  assertLooksSame(now, was);
  return { ...site, ...now };
}

module.exports = { assertLooksSame, assertSame, browser, open, visit };
