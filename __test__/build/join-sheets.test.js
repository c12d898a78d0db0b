'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { check } = require('groundup-native');
const { assertSame } = require('../support/browser.js');
const { BLUE, RED, block, built, folderWith, page, sheet } = require('../support/site.js');

const body = '<p>p <i>i</i> <b>b</b></p><div style="height:70px"></div>';

/** Each row: the files, of which a.css and b.css are in the block, and how many sheets keep their meaning. */
const blocks = {
  'URLs in every spelling': [
    {
      'a.css': 'div { background: url( "i/a b.png" ), image-set("i/c.png" 1x); clip-path: url(#x) }',
      'b.css': 'p { --u: url(i/c.png); background: var(--u) }',
      'i/a b.png': RED,
      'i/c.png': BLUE,
    },
    1,
  ],
  'imports with conditions': [
    {
      'a.css':
        '@layer x, y; @import "s/c.css" layer(y) supports(color: red) screen; @import url(d.css) layer(x); @import "e.css" print;',
      'b.css': 'b { color: blue }',
      's/c.css': 'i { color: green; background: url(../i.png) }',
      'd.css': 'i { color: red }',
      'e.css': 'p { display: none }',
      'i.png': BLUE,
    },
    1,
  ],
  'a remote import in the second': [
    { 'a.css': 'p { color: green }', 'b.css': '@import "//cdn.example.test/f.css"; i { color: red }' },
    2,
  ],
  'a remote import under a condition': [
    {
      'a.css': '@import "c.css" screen;',
      'b.css': 'b { color: blue }',
      'c.css': '@import "//cdn.example.test/f.css"; i { color: red }',
    },
    2,
  ],
  'an import after a rule, which is ignored': [
    { 'a.css': 'p { color: green } @import "c.css";', 'b.css': 'b { color: blue }', 'c.css': 'p { color: red }' },
    1,
  ],
  'an unclosed block and comment': [
    { 'a.css': '@media print { p { color: red /* open', 'b.css': 'i { color: green }' },
    1,
  ],
  'a stray semicolon and brace at the end': [{ 'a.css': 'p { color: green }; }', 'b.css': 'i { color: blue }' }, 1],
  'a namespace': [
    { 'a.css': '@namespace url(http://www.w3.org/2000/svg); p { color: red }', 'b.css': 'i { color: green }' },
    2,
  ],
  'two encodings': [
    {
      'a.css': Buffer.from('@charset "windows-1252"; i::before { content: "\xE9" }', 'latin1'),
      'b.css': Buffer.from('\uFEFFb::before { content: "ż" }', 'utf16le'),
    },
    1,
  ],
};

for (const [name, [files, count]] of Object.entries(blocks)) {
  test(`a block of sheets keeps its meaning with ${name}`, async () => {
    const site = await assertSame(
      { ...files, 'index.html': page(body, block('css out/deep/all.css', sheet('a.css'), sheet('b.css'))) },
      { prune: true },
    );
    assert.equal(site.requests.filter((request) => request.endsWith('.css')).length, count);
  });
}

test('sheets for different media get a file each', async () => {
  const html = block('css all.css', sheet('a.css'), sheet('p.css', 'media="print"'));
  const site = await built({ 'index.html': html, 'a.css': 'a{top:0}', 'p.css': 'b{top:0}' }, { hash: false });
  assert.equal(site.read('index.html').trim(), `${sheet('all.css')}\n${sheet('all-2.css', 'media="print"')}`);
});

for (const [how, head, options] of [
  ['by themselves', sheet('a.css'), { hash: 'names', prune: true }],
  ['in a block', block('css all.css', sheet('a.css'), sheet('b.css')), { prune: true }],
  ['with bundle', sheet('a.css') + sheet('b.css'), { bundle: true }],
  ['in a single file', sheet('b.css'), { inline: 'all' }],
]) {
  test(`sheets that import each other work ${how}`, async () => {
    const files = { 'a.css': '@import "b.css"; p { color: green }', 'b.css': '@import "a.css"; p, i { color: blue }' };
    const site = await assertSame({ ...files, 'index.html': page(body, head) }, options);
    assert.deepEqual([site.warnings, site.requests], [[], [...new Set(site.requests)]]);
  });
}

test('a preload of a file that went into a bundle is dropped', async () => {
  const html = `<link rel="preload" as="style" href="a.css">\n${block('css all.css', sheet('a.css'))}`;
  assert.doesNotMatch((await built({ 'index.html': html, 'a.css': 'a{top:0}' })).read('index.html'), /preload/);
});

test('check gets through sheets that import each other, on a page with a broken block', async () => {
  const files = {
    'index.html': `${sheet('a.css')}<!-- build:js a.js -->`,
    'a.css': '@import "b.css";',
    'b.css': '@import "a.css";',
  };
  const { findings, notes } = await check({ source: folderWith(files) });
  assert.deepEqual([findings.map(({ code }) => code), notes], [['unclosed-block'], []]);
});
