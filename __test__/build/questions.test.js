'use strict';
// A build waits for what only JavaScript can do, and goes on where it was.
const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { build, minifyCssSync } = require('groundup-native');
const { built, folderWith, listing, root, sheet, write } = require('../support/site.js');

const pages = (count, text) =>
  Object.fromEntries(Array.from({ length: count }, (_, index) => [`${1000 + index}.html`, text(index)]));
const LONG = 'Words that the template leaves as they are, é and all. '.repeat(4).trim();

test('a build lists its source once, whatever it has to ask', async () => {
  const source = folderWith({ 'index.html': `${sheet('a.less')}<p>{{late}}</p>`, 'a.less': '@a: 0; p { top: @a }' });
  const [target, data] = [folderWith(), { late: () => write(source, { 'late.html': '', 'late.txt': '' }) ?? 'done' }];
  await build({ source, target, templates: true, data, hash: false });
  assert.deepEqual(listing(target), ['a.css', 'a.less', 'index.html']);
});

test('each page is rendered once, in the order of the names', async () => {
  let count = 0;
  const site = await built(
    pages(300, () => `<p>${LONG}</p><i>{{next}}</i>`),
    { templates: true, data: { next: () => count++ } },
  );
  assert.deepEqual(
    site.names.map((name) => site.read(name)),
    site.names.map((_, index) => `<p>${LONG}</p><i>${index}</i>`),
  );
  assert.equal(count, 300);
});

test('the event loop gets its turn between slow pages', async () => {
  let turn = 0;
  const timer = setInterval(() => (turn += 1));
  const slow = () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 6) && turn;
  const site = await built(
    pages(12, () => '{{slow}}'),
    { templates: true, data: { slow } },
  ).finally(() => clearInterval(timer));
  // Node may hear twice from the addon in one turn.
  assert.ok(new Set(site.names.map((name) => site.read(name))).size >= 4);
});

test('a hook may call the core while more builds wait than there are threads', async () => {
  const data = { css: () => minifyCssSync('a { top: 0px }').code };
  const sites = await Promise.all(
    Array.from({ length: 40 }, () => built({ 'index.html': '<p>{{css}}</p>' }, { templates: true, data })),
  );
  assert.deepEqual(new Set(sites.map((site) => site.read('index.html'))), new Set(['<p>a{top:0}</p>']));
});

test("a hook's exception comes back as it is, and the build leaves nothing", async () => {
  const [source, parent, thrown] = [folderWith({ 'index.html': '{{fail}}' }), folderWith(), new RangeError('no')];
  const fail = () => {
    throw thrown;
  };
  await assert.rejects(
    build({ source, target: path.join(parent, 'dist'), templates: true, data: { fail } }),
    (error) => error === thrown,
  );
  assert.deepEqual(fs.readdirSync(parent), []);
});

test('fixed texts come back in their places, in and out of blocks', async () => {
  const template = `${LONG}1{{?yes}}${LONG}2{{/yes}}{{?no}}${LONG}3{{/no}}{{odd}}${LONG}4`;
  const odd = '\u007f0123456789abcdef0-9\u007f';
  const site = await built({ 'index.html': template }, { templates: true, minify: false, data: { yes: 1, odd } });
  assert.equal(site.read('index.html'), `${LONG}1${LONG}2${odd}${LONG}4`);
});

test('half of a surrogate pair in an answer is written as U+FFFD', async () => {
  const site = await built(
    { 'index.html': '{{half}}' },
    { templates: true, data: { half: '\\ud800 \ud800 \u{1F600}' } },
  );
  assert.equal(site.read('index.html'), '\\ud800 \uFFFD \u{1F600}');
});

test('a process that ends in a hook leaves no target', () => {
  const cwd = folderWith({ 'src/index.html': '{{end}}' });
  const program = `require(${JSON.stringify(root)}).build({ templates: true, data: { end: () => process.exit(3) } })`;
  assert.equal(spawnSync(process.execPath, ['-e', program], { cwd }).status, 3);
  assert.deepEqual(fs.readdirSync(cwd), ['src']);
});

test('the layout of an embedded frame is not published, even if the frame is no page', async () => {
  const files = {
    'index.html': '<!doctype html><iframe src="frame.html"></iframe>',
    'frame.html': '#template(layout.html)words',
    'layout.html': '<!doctype html>#content()',
  };
  const site = await built(files, { layouts: true, inline: 'all', pages: 'index.html' });
  assert.match(site.read('index.html'), /srcdoc=.*words/);
  assert.ok(!site.names.includes('layout.html'));
});
