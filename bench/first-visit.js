'use strict';
// What Chromium downloads of a page, and how soon it paints. Nothing leaves loopback.
const fs = require('node:fs');
const http = require('node:http');
const path = require('node:path');
const { gzipSync } = require('node:zlib');
const { listen } = require('../lib/tools/serve/address.js');
const { locate } = require('../lib/tools/serve/locate.js');
const { launch } = require('../lib/tools/verify/launch.js');
const { median } = require('./figures.js');

const SLOW_LINK = { offline: false, latency: 150, downloadThroughput: 1.6e6 / 8, uploadThroughput: 750e3 / 8 };

/** @param {string} folder It is served as a usual host does: text is gzipped, or comes from its `.br` twin. */
async function host(folder) {
  const sent = { bytes: 0 };
  const server = http.createServer((request, response) => {
    const found = locate([folder], decodeURIComponent(new URL(request.url ?? '').pathname).slice(1));
    if (!found || !request.url?.startsWith('http://site.localhost/')) return void response.writeHead(404).end();
    const isPacked = /\.(woff2?|png|jpe?g|webp|avif)$/.test(path.extname(found.file));
    const coding = fs.existsSync(`${found.file}.br`) ? 'br' : isPacked ? 'identity' : 'gzip';
    const stored = fs.readFileSync(coding === 'br' ? `${found.file}.br` : found.file);
    const body = coding === 'gzip' ? gzipSync(stored) : stored;
    sent.bytes += body.length;
    response.writeHead(200, { 'content-type': found.type, 'content-encoding': coding, 'cache-control': 'max-age=600' });
    response.end(body);
  });
  server.on('connect', (_, socket) => socket.on('error', () => {}).end('HTTP/1.1 403 Forbidden\r\n\r\n'));
  return { sent, proxy: await listen(server, '127.0.0.1', 0), close: () => server.close().closeAllConnections() };
}

/** @type {(browser: import('playwright-core').Browser, folder: string, page: string) => Promise<{ bytes: number, paint: number }>} */
async function visit(browser, folder, page) {
  const { sent, proxy, close } = await host(folder);
  /** @type {(work: (tab: import('playwright-core').Page) => Promise<number>) => Promise<number>} */
  async function inTab(work) {
    const profile = await browser.newContext({
      viewport: { width: 1366, height: 768 },
      proxy: { server: proxy, bypass: '<-loopback>' },
    });
    return work(await profile.newPage()).finally(() => profile.close());
  }
  const bytes = await inTab(async (tab) => {
    await tab.goto(`http://site.localhost/${page}`, { waitUntil: 'networkidle' });
    return sent.bytes;
  });
  const paints = [];
  while (paints.length < 3) {
    paints.push(
      await inTab(async (tab) => {
        const devtools = await tab.context().newCDPSession(tab);
        await devtools.send('Network.enable');
        await devtools.send('Network.emulateNetworkConditions', SLOW_LINK);
        await tab.goto(`http://site.localhost/${page}`, { waitUntil: 'commit' });
        const painted = await tab.waitForFunction(
          "performance.getEntriesByName('first-contentful-paint')[0]?.startTime",
        );
        return Number(await painted.jsonValue());
      }),
    );
  }
  close();
  return { bytes, paint: median(paints) };
}

/**
 * @param {string[]} folders
 * @param {string} page
 */
async function firstVisits(folders, page) {
  const browser = await launch();
  const visits = [];
  for (const folder of folders) visits.push(await visit(browser, folder, page));
  await browser.close();
  return visits;
}

exports.firstVisits = firstVisits;
