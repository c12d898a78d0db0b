'use strict';
// `_headers` as Cloudflare reads it, and what the service worker may store.
const assert = require('node:assert/strict');
const { test } = require('node:test');
const vm = require('node:vm');
const { built, script } = require('../support/site.js');

const YEAR = 'public, max-age=31536000, immutable';
const images = (count, folder) => Array.from({ length: count }, (_, index) => `${folder}/${index}.png`);

function siteWith(names, more, options) {
  const files = Object.fromEntries(names.map((name) => [name, name]));
  const html = names.map((name) => `<img src="${name}">`).join('') + script('z/app.js');
  return built(
    { 'index.html': html, 'z/app.js': '', ...files, ...more },
    { hash: 'names', cacheHeaders: true, ...options },
  );
}

/** The rules, and the value that each output gets: those of all the rules that match it, joined. */
function asCloudflare(site) {
  const rules = [...site.read('_headers').matchAll(/^(\/.*)\n(?: +cache-control: (.*))?/gim)].map(
    ([, pattern, value]) => ({
      pattern: new RegExp(`^${pattern.replaceAll('.', '\\.').replace('*', '.*').replace(/:\w+/g, '[^/]+')}$`),
      value,
    }),
  );
  const valueOf = (name) =>
    rules.flatMap(({ pattern, value }) => (value && pattern.test(`/${name}`) ? value : [])).join(', ');
  return { rules, valueOf, lasting: site.names.filter((name) => valueOf(name) === YEAR) };
}

test('past 100 rules, scripts come first and a warning counts the rest', async () => {
  const site = await siteWith(images(150, 'img'), { _headers: '/*\n  X-Frame-Options: DENY\n' }, { strict: true });
  const { rules, lasting } = asCloudflare(site);
  assert.deepEqual([rules.length, lasting.length], [100, 99]);
  assert.ok(lasting.includes(site.manifest['z/app.js']));
  assert.ok(lasting.every((name) => Object.values(site.manifest).includes(name)));
  assert.deepEqual(
    site.warnings.map(({ code, message }) => [code, message]),
    [['host-rules', 'Cloudflare reads only 100 rules, so 52 of the hashed files get none in _headers']],
  );
});

test('a folder whose files of a type are all hashed takes one rule', async () => {
  const names = [...images(90, 'img'), ...images(90, 'img/deep'), ...images(9, 'mixed')];
  const site = await siteWith(
    names,
    { 'b.html': '<a href="mixed/plain.png">', 'mixed/plain.png': '' },
    { prune: true },
  );
  const { rules, lasting } = asCloudflare(site);
  assert.deepEqual([rules.length, site.warnings], [11, []]);
  assert.deepEqual(lasting, Object.values(site.manifest).sort());
});

test("a file that the user's own Cache-Control covers gets no second one", async () => {
  const _headers = '/img/:name\n  cache-control: max-age=60\n/:folder/*.js\n  X-Robots-Tag: none\n';
  const site = await siteWith(['img/a.png'], { _headers });
  const { valueOf } = asCloudflare(site);
  assert.deepEqual([site.manifest['img/a.png'], site.manifest['z/app.js']].map(valueOf), ['max-age=60', YEAR]);
  assert.match(site.warnings.map(({ message }) => message).join(), /^your own Cache-Control for \/img\/:name covers/);
});

test('the service worker stores nothing that is meant for one visitor or one moment', async () => {
  const site = await built({ 'index.html': 'a', 'account.html': 'b' }, { offline: true });
  const answers = {
    'account.html': { 'cache-control': 'max-age=0, No-Store' },
    'user.json': { 'cache-control': 'private' },
    'varied.json': { vary: '*' },
  };
  const [listeners, stored, waits, scope] = [{}, [], [], 'https://site.test/'];
  vm.runInNewContext(site.read('groundup-sw.js'), {
    URL,
    Response,
    self: {
      registration: { scope },
      location: scope,
      skipWaiting() {},
      addEventListener: (name, listener) => (listeners[name] = listener),
    },
    caches: { open: async () => ({ put: async (key) => stored.push(key.slice(scope.length)) }) },
    fetch: async (asked) => new Response('', { headers: answers[(asked.url ?? asked).replace(scope, '')] }),
  });
  const event = { respondWith: (one) => waits.push(one), waitUntil: (one) => waits.push(one) };
  listeners.install(event);
  const requests = {
    'user.json': {},
    'varied.json': {},
    'fresh.json': { cache: 'no-store' },
    'mine.json': { headers: { authorization: 'x' } },
    'plain.json': {},
  };
  for (const [name, init] of Object.entries(requests))
    listeners.fetch({ ...event, request: new Request(scope + name, init) });
  for (const wait of waits) await wait;
  assert.deepEqual(stored.sort(), ['groundup-offline.js', 'index.html', 'plain.json']);
});
