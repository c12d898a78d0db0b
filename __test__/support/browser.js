'use strict';
// Chromium as the judge of whether two pages are the same. Nothing leaves loopback.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const http = require('node:http');
const path = require('node:path');
const { after } = require('node:test');
const { chromium } = require('playwright-core');
const { findBrowser } = require('../../scripts/find-browser.js');
const { built } = require('./site.js');

const TYPES = {
  '.html': 'text/html',
  '.css': 'text/css',
  '.js': 'text/javascript',
  '.mjs': 'text/javascript',
  '.svg': 'image/svg+xml',
  '.json': 'application/json',
  '.png': 'image/png',
};

let launched;
after(async () => (await launched)?.close());

function browser() {
  const args = [
    '--disable-quic',
    '--disable-gpu',
    '--disable-background-networking',
    '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
  ];
  return (launched ??= chromium.launch({ executablePath: findBrowser(), args }));
}

/** Runs in the page. */
function describe() {
  const styles = [
    'display',
    'color',
    'background-color',
    'font-family',
    'font-size',
    'font-variant-numeric',
    'backdrop-filter',
    'visibility',
  ];
  const seen = [...document.body.querySelectorAll(':not(script, style, link, noscript)')];
  return {
    title: document.title,
    text: document.body.innerText,
    elements: seen.map((element) => {
      const { x, y, width, height } = element.getBoundingClientRect();
      const style = getComputedStyle(element);
      const values = styles.map((name) => style.getPropertyValue(name));
      return [element.localName, x, y, width, height, getComputedStyle(element, '::before').content, ...values].join(
        ' ',
      );
    }),
  };
}

/** Opens `url` and records what a visitor gets. Requests that `isLocal` turns down are refused. */
async function open(url, isLocal) {
  const context = await (await browser()).newContext({ viewport: { width: 900, height: 600 } });
  const seen = { errors: [], remote: [], local: [] };
  try {
    const tab = await context.newPage();
    await tab.route(/^(https?|file):/, (route) => {
      const asked = route.request().url();
      (isLocal(asked) ? seen.local : seen.remote).push(asked);
      return isLocal(asked) ? route.continue() : route.abort();
    });
    tab.on('pageerror', (error) => seen.errors.push(error.message));
    await tab.goto(url);
    // A page whose work outlasts its load event names the promise to wait for.
    await tab.evaluate('Promise.all([window.finished, document.fonts.ready]).then(() => {})');
    return { ...seen, ...(await tab.evaluate(describe)), picture: await tab.screenshot() };
  } finally {
    await context.close();
  }
}

/** Serves `folder` with no charset in the headers, so that each file's own declaration decides. */
async function visit(folder, page = 'index.html') {
  const [requests, missing] = [[], []];
  const server = http.createServer((request, response) => {
    const name = decodeURIComponent(new URL(request.url, 'http://127.0.0.1').pathname).slice(1);
    fs.readFile(path.join(folder, name), (error, body) => {
      if (name !== 'favicon.ico') (error ? missing : requests).push(name);
      response
        .writeHead(error ? 404 : 200, { 'content-type': TYPES[path.extname(name)] ?? 'application/octet-stream' })
        .end(body);
    });
  });
  await new Promise((listening) => server.listen(0, '127.0.0.1', listening));
  const origin = `http://127.0.0.1:${server.address().port}/`;
  try {
    return {
      ...(await open(origin + page, (url) => url.startsWith(origin))),
      requests: requests.sort(),
      missing: missing.sort(),
    };
  } finally {
    server.close();
  }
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
  assertLooksSame(now, was);
  return { ...site, ...now };
}

module.exports = { assertLooksSame, assertSame, open, visit };
