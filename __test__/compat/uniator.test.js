'use strict';
const assert = require('node:assert/strict');
const path = require('node:path');
const { test } = require('node:test');
const { collectCSS, collectCssInFile, getUpdatedUrl } = require('groundup-native/compat/uniator');
const { folderWith, listing, sheet, snapshot } = require('../support/site.js');

const FILES = { 'css/a.css': 'a{b:c}', 'css/sub/b.css': 'b{c:d}', 'css/empty.css': ' /* */ ' };
const [A, B, EMPTY] = Object.keys(FILES).map((name) => sheet(name));
const section = (label, text = FILES[label]) => `/*----- ${label} -----*/\n\n${text}\n\n`;
const BOTH = section('css/a.css') + section('css/sub/b.css');
const newLink = (href, more = '') => `<link rel="stylesheet" type="text/css" href="${href}"${more}>`;

function collect(html, settings = {}, files = {}) {
  const baseDir = folderWith({ ...FILES, ...files });
  return { ...collectCSS(html, { baseDir, ...settings }), baseDir, files: snapshot(baseDir) };
}

test('merges links and styles into the first, and leaves other bytes alone', () => {
  const first = "<LINK data-x HREF=css/a.css rel='stylesheet' integrity=sha256-x />";
  const { error, warning, result, files } = collect(`${first}\n<BR/><style>i{}</style> ${B}<style>u{}</style>`);
  assert.deepEqual([error, warning], [null, null]);
  assert.equal(result, '<link data-x href="style.css" rel="stylesheet">\n<BR/> ');
  assert.equal(
    files['style.css'],
    section('css/a.css') + section('Style tag #1', 'i{}') + section('css/sub/b.css') + section('Style tag #2', 'u{}'),
  );
});

test('a skipped link ends a group, under each of its names', () => {
  for (const skipCssFile of ['a', 'a.css', ['x', 'css/a'], 'css/a.css']) {
    const { result, files } = collect(`<style>i{}</style>${A}${B}`, { skipCssFile, cssFile: 'x/all' });
    assert.equal(result, newLink('x/all1.css') + A + sheet('x/all2.css'));
    assert.equal(files['x/all2.css'], section('css/sub/b.css'));
  }
});

test('a style that is not collected ends a group, unless it is empty', () => {
  const { result } = collect(`${A}<style> </style>${B}<style>i{}</style>${A}`, { collectStyle: undefined });
  assert.equal(result, `${sheet('style1.css')}<style>i{}</style>${sheet('style2.css')}`);
});

test('ignored tags and missing files stay, and end no group', () => {
  const ignored =
    `<!-- ${A} --><!--[if IE]>${A}<![endif]--><link rel="icon" href="css/a.css">${sheet('')}` +
    `<style type="text/less">a{}</style><template>${A}</template><link rel=stylesheet href=no.css>`;
  const { result, warning, files, baseDir } = collect(A + ignored + B);
  assert.deepEqual([result, files['style.css']], [sheet('style.css') + ignored, BOTH]);
  const message = "'no.css' is not found";
  assert.deepEqual(warning, [{ message, ref: 'no.css', file: path.join(baseDir, 'no.css'), tag: sheet('no.css') }]);
  assert.equal(String(warning[0]), message);
  const quiet = collect(ignored, { warnNotFound: false });
  assert.deepEqual([quiet.result, quiet.warning, quiet.files], [ignored, null, FILES]);
});

test('empty sheets go, or else use up a number', () => {
  assert.equal(collect(`${EMPTY}<style></style>`).result, '');
  const settings = { removeEmptyRef: false, removeEmptyStyle: false, skipCssFile: 'a' };
  const { result, files } = collect(`${EMPTY}<style></style>${A}${EMPTY}${B}`, settings);
  assert.equal(result, EMPTY + A + sheet('style2.css'));
  assert.deepEqual(files, { ...FILES, 'style2.css': section('css/sub/b.css') });
});

test('include writes no file, and cannot be ended by a sheet', () => {
  const { result, files } = collect(A + B, { include: true });
  assert.deepEqual([result, files], [`<style>\n${BOTH}</style>`, FILES]);
  const tricky = collect(A, { include: true }, { 'css/a.css': 'a{content:"</style>"}' });
  assert.equal(tricky.result.split('</style').length, 2);
});

test('minifyCss drops the labels', () => {
  for (const minifyCss of [true, { keepBreaks: false }]) {
    assert.equal(collect(`${A}<style>i { top : 0px; }</style>`, { minifyCss }).files['style.css'], 'a{b:c}i{top:0}');
  }
});

test('getUpdatedUrl moves relative URLs only', () => {
  const moved = (url) => getUpdatedUrl({ url, sourceDir: 'css', destDir: 'out' });
  assert.equal(moved('a.png?x#y'), '../css/a.png?x#y');
  for (const url of ['/a.png', 'data:,x', 'http://127.0.0.1/a.png', '#id']) assert.equal(moved(url), url);
});

test('updateUrl rewrites the rules with URLs, in files and in styles', () => {
  const files = { 'css/a.css': "i{top:0}\na{background:url('i/a.png');fill:url(#id)}" };
  const html = `${A}<style>b{background:url(b.png)}</style>`;
  assert.equal(
    collect(html, { updateUrl: true, cssFile: 'out/all' }, files).files['out/all.css'],
    section('css/a.css', 'i{top:0}\na {\n  background: url("../css/i/a.png");\n  fill: url("#id");\n}') +
      section('Style tag #1', 'b {\n  background: url("../b.png");\n}'),
  );
  const calls = [];
  const updateUrl = (found) => calls.push(found) === 1 && 'x"y';
  const { result, baseDir } = collect(html, { updateUrl, include: true, cssFile: 'out/all' }, files);
  assert.deepEqual(calls[0], { url: 'i/a.png', sourceDir: path.join(baseDir, 'css'), destDir: baseDir });
  assert.match(result, /url\("x\\"y"\).*url\("b\.png"\)/s);
  assert.throws(() => collect('<style>a{</style>', { updateUrl: true }), /missing '}'/);
});

test('a query is dropped, and a URL that only a server knows ends the group', () => {
  assert.equal(collect(sheet('css/a.css?v=1')).files['style.css'], section('css/a.css?v=1', 'a{b:c}'));
  for (const url of ['http://127.0.0.1/x.css', '//127.0.0.1/x.css', '/css/a.css', 'theme.php?dark']) {
    const { result, warning } = collect(A + sheet(url) + B, {}, { 'theme.php': '<?php a' });
    assert.deepEqual([result, warning], [sheet('style1.css') + sheet(url) + sheet('style2.css'), null]);
  }
});

test('media become blocks, unless all sheets share them', () => {
  const print = sheet('css/a.css', 'media="print"');
  const { result, files } = collect(print + B);
  assert.equal(result, sheet('style.css'));
  assert.equal(files['style.css'], section('css/a.css', '@media print {\na{b:c}\n}') + section('css/sub/b.css'));
  assert.equal(collect(print + print).result, sheet('style.css', 'media="print"'));
  assert.equal(collect(print, { include: true }).result, `<style media="print">\n${section('css/a.css')}</style>`);
});

test('a local import is inlined from its own folder, and any other starts a sheet', () => {
  const local = { 'css/sub/b.css': '@import "../c.css";b{c:d}', 'css/c.css': 'c{d:url(c.png)}', 'css/c.png': '' };
  assert.equal(collect(A + B, { minifyCss: true }, local).files['style.css'], 'a{b:c}c{d:url(css/c.png)}b{c:d}');
  const { result, files, warning } = collect(
    A + B,
    { minifyCss: true },
    { 'css/sub/b.css': '@import "no.css";b{c:d}' },
  );
  assert.equal(result, sheet('style1.css') + newLink('style2.css'));
  assert.match(files['style2.css'], /^@import ?"css\/sub\/no\.css";b\{c:d\}$/);
  assert.deepEqual(warning.map(String), ["'no.css' is not found"]);
  assert.equal(collect(A, { minifyCss: true }, { 'css/a.css': '@import "a.css";a{b:c}' }).files['style.css'], 'a{b:c}');
});

test('removeSourceFile deletes each file once, and never an output', () => {
  const { files } = collect(A + A + EMPTY + sheet('style.css'), { removeSourceFile: true }, { 'style.css': 'i{}' });
  assert.deepEqual(Object.keys(files), ['css/sub/b.css', 'style.css']);
});

test('encoding is for reading', () => {
  const { files } = collect(A, { encoding: 'utf16le' }, { 'css/a.css': Buffer.from('é{b:c}', 'utf16le') });
  assert.equal(files['style.css'], `@charset "UTF-8";\n${section('css/a.css', '\xc3\xa9{b:c}')}`);
});

test('collectCssInFile writes the page, then calls back once', () => {
  const folder = folderWith({ ...FILES, 'index.html': A + B });
  const [source, destFile] = ['index.html', 'out/page.html'].map((name) => path.join(folder, name));
  const calls = [];
  const callback = (...args) => calls.push([...args, listing(path.join(folder, 'out'))]);
  const outcome = collectCssInFile(source, Object.freeze({ destFile, callback }));
  assert.deepEqual(outcome, { error: null, result: sheet('style.css'), warning: null, file: destFile });
  assert.deepEqual(calls, [[null, outcome, ['page.html', 'style.css']]]);
  assert.equal(collectCssInFile(source).file, source);
  assert.equal(snapshot(folder)['index.html'], sheet('style.css'));
});

test('collectCssInFile creates destFile for an unchanged page, and throws for a missing one', () => {
  const folder = folderWith({ 'empty.html': '' });
  assert.equal(collectCssInFile(path.join(folder, 'empty.html'), { destFile: path.join(folder, 'b.html') }).result, '');
  assert.deepEqual(listing(folder), ['b.html', 'empty.html']);
  assert.throws(() => collectCssInFile(path.join(folder, 'no.html')), { code: 'ENOENT' });
});
