'use strict';
// With `bundle`, a visitor who goes from page to page downloads next to nothing twice.
const assert = require('node:assert/strict');
const { once } = require('node:events');
const path = require('node:path');
const { test } = require('node:test');
const { watch } = require('groundup-native');
const { assertSame } = require('../support/browser.js');
const { folderWith, page, say, script, sheet, snapshot, write } = require('../support/site.js');

const names = ['a', 'b', 'c', 'd', 'e'];
const code = Object.fromEntries(
  names.flatMap((name) => [
    [`${name}.js`, say(`"${name}"`)],
    [`${name}.css`, `.${name}{top:0}`],
  ]),
);
const pageWith = (letters) =>
  page(
    [...letters].map((name) => script(`${name}.js`)).join('\n'),
    [...letters].map((name) => sheet(`${name}.css`)).join('\n'),
  );
const bundlesOf = ({ files }) =>
  files
    .filter((file) => file.path.includes('bundle-'))
    .map(({ sources }) => sources.join(' '))
    .sort();

test('files that the same pages use share a bundle, and no file is in two', async () => {
  const site = await assertSame(
    { ...code, 'index.html': pageWith('abcd'), 'two.html': pageWith('abe'), 'three.html': pageWith('ab') },
    { bundle: true },
  );
  assert.deepEqual(bundlesOf(site), ['a.css b.css', 'a.js b.js', 'c.css d.css', 'c.js d.js']);
  assert.equal(site.title, '[a][b][c][d]');
});

test('files that one page parts, or has in another order, are joined on none', async () => {
  const parted = page(`${script('a.js')}<script>start()</script>${script('b.js')}${script('d.js')}${script('c.js')}`);
  const site = await assertSame({ ...code, 'index.html': pageWith('abcd'), 'two.html': parted }, { bundle: true });
  assert.deepEqual(bundlesOf(site), ['a.css b.css c.css d.css']);
});

test('small files are repeated to spare a request, up to a twentieth of a page, and large ones never', async () => {
  const padded = (name, size) => `${say(`"${name}"`)}/*${' '.repeat(size)}*/`;
  const scripts = (letters) => page([...letters].map((name) => script(`${name}.js`)).join(''));
  const pages = { 'index.html': scripts('abc'), 'two.html': scripts('ade'), 'three.html': scripts('cebd') };
  const sizes = { a: 20_000, b: 300, c: 300, d: 300, e: 2000 };
  const files = Object.entries(sizes).map(([name, size]) => [`${name}.js`, padded(name, size)]);
  const site = await assertSame({ ...pages, ...Object.fromEntries(files) }, { bundle: true });
  assert.deepEqual(bundlesOf(site), ['b.js c.js']);
});

test('a watcher cuts a bundle when a new page uses a part of it', async (context) => {
  const [source, target] = [folderWith({ ...code, 'index.html': pageWith('abc') }), path.join(folderWith(), 'dist')];
  const watcher = await watch({ source, target, bundle: true });
  context.after(() => watcher.close());
  write(source, { 'two.html': pageWith('ab') });
  await once(watcher, 'build');
  const [index, two] = ['index.html', 'two.html'].map((name) => snapshot(target)[name].match(/bundle-[\w.]+js/g));
  assert.deepEqual([index.length, index], [1, two]);
});
