'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { brotliDecompressSync, gunzipSync, gzipSync } = require('node:zlib');
const { build } = require('groundup-native');
const { apacheOn } = require('../support/apache.js');
const { RED, built, listing, page, script, sheet, write } = require('../support/site.js');

const ONLY = { optimize: { compress: true } };
const lines = (make) => Array.from({ length: 60 }, (_, index) => make(index)).join('\n');
const files = {
  'index.html': page(`${lines((n) => `<p>Cup ${n}</p>`)}<img src=a.png>${script('a.js')}`, sheet('my look.css')),
  'my look.css': lines((n) => `.c${n} { top: ${n}px }`),
  'a.js': `fetch('data.json'); fetch('table.json.gz'); ${lines((n) => `pour(${n});`)}`,
  'data.json': JSON.stringify(lines(String).repeat(3)),
  'table.json.gz': gzipSync('[]'),
  'a.png': RED,
};
const twinsIn = (names) => names.filter((name) => name.endsWith('.br'));

test('each text that visitors get has twins that hold its bytes', async () => {
  const more = {
    'unused.js': files['a.js'],
    'a.js.gz': gzipSync('stale'),
    'form.php': `<?php ${files['a.js']}`,
    'news.html': page(`<!--#include virtual="x" -->${files['a.js']}`),
  };
  const site = await built({ ...files, ...more, 'index.html': `${files['index.html']}<a href=form.php>` }, ONLY);
  assert.deepEqual(twinsIn(site.names), ['a.js.br', 'data.json.br', 'index.html.br', 'my look.css.br']);
  for (const name of ['a.js', 'data.json', 'index.html', 'my look.css']) {
    assert.deepEqual(brotliDecompressSync(site.read(`${name}.br`, null)), site.read(name, null));
    assert.deepEqual(gunzipSync(site.read(`${name}.gz`, null)), site.read(name, null));
  }
});

test('Apache sends the best twin that a browser takes, as what it holds', async (context) => {
  const site = await built(
    { ...files, '.htaccess': 'Header set X-Own yes\n' },
    { ...ONLY, hash: 'names', cacheHeaders: true },
  );
  const ask = await apacheOn(context, site.target, ['headers', 'rewrite', 'mime', 'dir']);
  const look = site.manifest['my look.css'];
  for (const [accepted, coding, ending] of [
    ['gzip, deflate, br', 'br', '.br'],
    ['gzip', 'gzip', '.gz'],
    ['identity', undefined, ''],
  ]) {
    for (const [name, file, type] of [
      ['', 'index.html', 'text/html'],
      [look, look, coding && 'text/css'],
    ]) {
      const { bytes, headers } = await ask(name, { 'accept-encoding': accepted });
      assert.deepEqual(bytes, site.read(file + ending, null), `${name} for ${accepted}`);
      const told = ['content-encoding', 'content-type', 'vary', 'x-own'].map((header) => headers[header]);
      assert.deepEqual(told, [coding, type, 'Accept-Encoding', 'yes']);
      assert.equal(/immutable/.test(headers['cache-control']), name === look);
    }
  }
  const archive = await ask('table.json.gz', { 'accept-encoding': 'gzip, br' });
  assert.deepEqual([archive.headers['content-encoding'], archive.bytes], [undefined, files['table.json.gz']]);
});

test("a file that the site's own rules single out gets no twin, which would slip past them", async () => {
  const rules =
    '<Files "data.json">\nRequire valid-user\n</Files>\n<FilesMatch "\\.(js)$">\n</FilesMatch>\nAddCharset utf-8 css\n<Files *>\n</Files>';
  assert.deepEqual(twinsIn((await built({ ...files, '.htaccess': rules }, ONLY)).names), ['index.html.br']);
});

test('an Apache without the modules still serves the site', async (context) => {
  const site = await built(files, ONLY);
  const ask = await apacheOn(context, site.target, ['rewrite']);
  assert.deepEqual((await ask('a.js', { 'accept-encoding': 'br' })).bytes, site.read('a.js', null));
});

test('a later build leaves no twin that would be stale', async () => {
  const { source, target } = await built(files, ONLY);
  write(source, { 'a.js': 'fetch("data.json")' });
  await build({ source, target, ...ONLY });
  assert.deepEqual(twinsIn(listing(target)), ['data.json.br', 'index.html.br', 'my look.css.br']);
  await build({ source, target });
  assert.deepEqual(
    listing(target).filter((name) => /\.(br|gz)$/.test(name)),
    ['table.json.gz'],
  );
});
