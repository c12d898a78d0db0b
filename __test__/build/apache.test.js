'use strict';
// `.htaccess` in a real Apache, on loopback.
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { apacheOn } = require('../support/apache.js');
const { built } = require('../support/site.js');

const YEAR = 'public, max-age=31536000, immutable';

/** Gives a function from a name to its status and its `Cache-Control`. */
async function serve(context, target, wanted) {
  const ask = await apacheOn(context, target, wanted);
  return (name) => ask(name).then(({ status, headers }) => [status, headers['cache-control'] ?? null]);
}

const names = [
  'a b.png',
  'été (1)+[2].png',
  'q"u$o|t\'e.png',
  '50%.png',
  `${'é'.repeat(110)}.png`,
  'deep/x.png',
  'y.png',
];
const siteWith = (own) =>
  built(
    {
      'index.html': names.map((name) => `<img src="${encodeURI(name)}">`).join(''),
      ...Object.fromEntries(names.map((name) => [name, name])),
      ...(own && { '.htaccess': own }),
    },
    { hash: 'names', cacheHeaders: true },
  );

for (const [own, others] of [
  ['', null],
  ['Header set Cache-Control "no-cache"\r\n', 'no-cache'],
  ['Header always set Cache-Control "no-cache"', 'no-cache'],
  ['<FilesMatch "\\.(png|html)$">\nHeader set Cache-Control "no-cache"\n</FilesMatch>\n', 'no-cache'],
  ['ExpiresActive On\nExpiresDefault "access plus 1 minute"\n', 'max-age=60'],
])
  test(`Apache gives a year to the hashed files and to no others, beside ${JSON.stringify(own)}`, async (context) => {
    const site = await siteWith(own);
    const ask = await serve(context, site.target, ['headers', 'expires']);
    for (const name of names) assert.deepEqual(await ask(site.manifest[name]), [200, YEAR], name);
    for (const name of [...names, 'index.html']) assert.deepEqual(await ask(name), [200, others], name);
  });

test('an Apache without mod_headers still serves the site', async (context) => {
  const site = await siteWith('');
  const ask = await serve(context, site.target, []);
  assert.deepEqual(await ask(site.manifest['y.png']), [200, null]);
});
