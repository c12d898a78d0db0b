'use strict';
const assert = require('node:assert/strict');
const path = require('node:path');
const { test } = require('node:test');
const { collectCSS, collectCSSSync, collectCssInFile, collectCssInFileSync } = require('groundup-native');
const { assertLooksSame, visit } = require('../support/browser.js');
const { BLUE, RED, folderWith, listing, page, sheet } = require('../support/site.js');

test('the twins agree, and only the promise waits for a hook', async () => {
  const html = '<style>a{b:url(c)}</style>';
  const options = { include: true, minifyCss: true, collectStyle: undefined };
  const expected = { error: null, result: '<style>\na{b:url(c)}</style>', warning: null };
  assert.deepEqual(await collectCSS(Buffer.from(html), options), expected);
  assert.deepEqual(collectCSSSync(html, options), expected);
  const waiting = { ...options, updateUrl: async () => 'later' };
  assert.match((await collectCSS(html, waiting)).result, /later/);
  assert.throws(() => collectCSSSync(html, waiting), { code: 'invalid-option' });
});

test('wrong arguments are refused by name', async () => {
  await assert.rejects(collectCSS('', { minifyCSS: true }), { code: 'unknown-option', message: /"minifyCss"/ });
  assert.throws(() => collectCSSSync('', { destFile: 'a.html' }), { code: 'unknown-option' });
  await assert.rejects(collectCssInFile('a.html', { encoding: 'morse' }), { code: 'invalid-option' });
  assert.throws(() => collectCssInFileSync(1), { code: 'invalid-input' });
});

test('updateUrl sees outer rules first, and nothing is written if it or a later sheet fails', async () => {
  const baseDir = folderWith({ 'a.css': 'a{b{c:url(2)}d:url(1)}e{f:url(3)}', 'b.css': 'a{b:url(4)}c{' });
  const seen = [];
  const html = sheet('a.css') + sheet('b.css');
  await assert.rejects(collectCSS(html, { baseDir, updateUrl: ({ url }) => seen.push(url) }), /missing '}'/);
  assert.deepEqual(seen, ['1', '2', '3']);
  const failure = new Error('no');
  await assert.rejects(collectCSS(html, { baseDir, updateUrl: () => Promise.reject(failure) }), failure);
  assert.deepEqual(listing(baseDir), ['a.css', 'b.css']);
});

test('paths start from the working folder of the call', async () => {
  const [before, folder] = [process.cwd(), folderWith({ 'index.html': sheet('a.css'), 'a.css': 'a{b:c}' })];
  process.chdir(folder);
  const collecting = collectCssInFile('index.html', { removeSourceFile: true });
  process.chdir(before);
  assert.equal((await collecting).result, sheet('style.css'));
  assert.deepEqual(listing(folder), ['index.html', 'style.css']);
});

async function assertSameWhenCollected(files, ...variants) {
  const was = await visit(folderWith(files));
  for (const options of variants) {
    const folder = folderWith(files);
    await collectCssInFile(path.join(folder, 'index.html'), options);
    const now = await visit(folder);
    assertLooksSame(now, was);
    assert.ok(!now.requests.includes('css/first.css'));
  }
}

const paragraphs = (names) => [...names].map((name) => `<p class="${name}">${name}</p>`).join('');

test('media, imports, URLs and the cascade look the same in a browser', async () => {
  const head = [
    sheet('css/print.css', 'media="print"'),
    sheet('css/first.css?v=1'),
    sheet('/css/rooted.css'),
    '<style media="(min-width: 500px)">.b{color:teal}</style>',
    sheet('css/imports.css'),
    sheet('css/imports-for-print.css', 'media="print"'),
    sheet('css/print.css', 'disabled'),
    `<noscript>${sheet('css/print.css')}</noscript>`,
    '<style>@import "css/deep/last.css"; .g{background:url(red.png)}</style>',
  ];
  const files = {
    'index.html': page(paragraphs('abcdefgh'), head.join('\n')),
    'css/print.css': 'p{display:none}',
    'css/first.css': '.a,.b,.c{color:red}.h{background:url(../red.png)}',
    'css/rooted.css': '.a,.b{color:green}',
    'css/imports.css':
      '@import "deep/one.css" screen;@import "print.css" print;@import "/css/served.css";@import "no.css";.e{color:navy}',
    'css/imports-for-print.css': '@import "data:text/css,p{display:none}";p{color:pink}',
    'css/deep/one.css': '.c,.d{color:blue;background:url(blue.png)}',
    'css/served.css': '.d,.e,.f{color:orange}',
    'css/deep/last.css': '.f{color:purple}',
    'css/deep/blue.png': BLUE,
    'red.png': RED,
  };
  await assertSameWhenCollected(
    files,
    { updateUrl: true, cssFile: 'out/deep/all' },
    { updateUrl: true, include: true, minifyCss: true },
  );
});

test('a sheet that breaks off, or has a namespace, does not harm the next', async () => {
  const sheets = {
    'css/first.css': '.a{color:red',
    'css/stray.css': '.b{color:green}}',
    'css/brace.css': '}.x{color:red}p{display:none}',
    'css/comment.css': '.c{color:blue}/* open',
    'css/space.css': '@namespace url(http://www.w3.org/2000/svg);p{display:none}',
    'css/last.css': '.d{color:teal}',
  };
  const head = Object.keys(sheets).map((name) => sheet(name, name.includes('brace') ? 'media="print"' : ''));
  await assertSameWhenCollected({ ...sheets, 'index.html': page(paragraphs('abcd'), head.join('')) }, {});
});

test('characters keep their meaning on a page in a legacy encoding', async () => {
  const html = `<meta charset="windows-1252">${sheet('css/first.css')}<style>.b:before{content:"\xe9"}</style>\xe8`;
  const files = {
    'index.html': Buffer.from(html + paragraphs('ab'), 'latin1'),
    'css/first.css': '@charset "utf-8";.a:before{content:"✔"}',
  };
  await assertSameWhenCollected(files, {}, { minifyCss: true }, { include: true });
});

test('an imported sheet is CSS, whatever it is called', async () => {
  const baseDir = folderWith({ 'a.css': '@import "b.less";a{top:0}', 'b.less': 'b{top:0}' });
  const { result } = await collectCSS(sheet('a.css'), { baseDir, include: true, minifyCss: true });
  assert.equal(result, '<style>\nb{top:0}a{top:0}</style>');
});
