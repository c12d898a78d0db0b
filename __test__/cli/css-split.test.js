'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { assertLooksSame, visit } = require('../support/browser.js');
const { cli, folderWith, page, sheet, snapshot } = require('../support/site.js');

const mark = (name) => `/*==|== ${name} ====*/\n`;

function split(css, others = {}) {
  const cwd = folderWith({ 'main.css': css, ...others });
  const { status, stdout } = cli(['css-split', 'main.css', '--json'], { cwd });
  return { status, result: JSON.parse(stdout), cwd, files: snapshot(cwd) };
}

async function splitAlike(css, others = {}) {
  const files = { 'index.html': page('<p>p</p><b>b</b><svg><a></a></svg><a>a</a>', sheet('main.css')), ...others };
  const made = split(css, files);
  assertLooksSame(await visit(made.cwd), await visit(folderWith({ 'main.css': css, ...files })));
  return made;
}

test('cuts at the markers, and keeps every byte', () => {
  const pieces = [
    'a{}\r\n\r\n/*==|== some name ====*/\r\nb{}\r\n\r\n\r\n',
    '  /* ===|=== print ========= */ \r\n\r\ni{}',
  ];
  const { result, files } = split(pieces.join(''));
  assert.deepEqual(result, {
    sheet: 'main.css',
    original: 'main.css.orig',
    files: ['some.name.css', 'print.css'],
    warnings: [],
  });
  assert.deepEqual(files, {
    'main.css': '@import url(some.name.css);\r\n@import url(print.css);\r\n',
    'main.css.orig': pieces.join(''),
    'some.name.css': pieces[0],
    'print.css': pieces[1],
  });
});

test('overwrites nothing, and stays in the folder', () => {
  const others = { 'main.css.orig': 'earlier', 'A.css': 'mine' };
  const { result, files } = split(
    `@import "b.css";\n${['a', 'a', 'main', 'b', '../up (x)'].map(mark).join('')}`,
    others,
  );
  assert.deepEqual(result.files, ['a-2.css', 'a-3.css', 'main-2.css', 'b-2.css', 'up.-x-.css']);
  assert.deepEqual([result.original, files['main.css.orig'], files['A.css']], ['main.css-2.orig', 'earlier', 'mine']);
});

test('cuts only between rules', async () => {
  const inside = `@media print {\n${mark('block')}p{color:red}}\nb,\n${mark('selector')}i{color:blue};\n${mark('stray')}p{color:red}`;
  const { result } = await splitAlike(
    `${mark('one')}${inside}\na{content:"\\\n/*==|== text ====*/"} ${mark('shared')}${mark('two')}`,
  );
  assert.deepEqual(
    [result.files, result.warnings.map(({ line }) => line)],
    [
      ['one.css', 'two.css'],
      [3, 6, 8],
    ],
  );
});

test('keeps the encoding', async () => {
  const rules = `${mark('a')}b::before{content:"é"}\n${mark('café')}p::before{content:"ü"}`;
  const { files } = await splitAlike(Buffer.from(`@charset "iso-8859-1";\n${rules}`, 'latin1'));
  assert.equal(files['main.css'], '@charset "iso-8859-1";\n@import url(a.css);\n@import url(caf%C3%A9.css);\n');
  assert.equal(files['café.css'], `@charset "iso-8859-1";\n${mark('café')}p::before{content:"ü"}`);
  const wide = await splitAlike(Buffer.from(`\uFEFF${rules}`, 'utf16le'));
  assert.ok(wide.files['café.css'].startsWith('\xff\xfe/\0'));
});

test('keeps each @import and @namespace as live or as dead as it was', async () => {
  const start = `${mark('a')}@import "x.css";\n${mark('b')}@import "y.css";\n@namespace url(http://www.w3.org/2000/svg);\n`;
  const others = { 'x.css': 'p{color:red}', 'y.css': 'p{color:green}', 'z.css': 'p{color:blue}' };
  const { result } = await splitAlike(`${start}${mark('c')}a{color:red}\n${mark('d')}@import "z.css";`, others);
  assert.deepEqual([result.files.length, result.warnings.map(({ line }) => line)], [4, [9]]);
  await splitAlike(`${mark('a')}b{color:red}\n${mark('b')}@import "z.css";`, others);
});

test('changes nothing when it fails', () => {
  for (const css of ['a{}', mark('a') + mark('x'.repeat(300))]) {
    const { status, files } = split(css);
    assert.deepEqual([status, files], [1, { 'main.css': css }]);
  }
  assert.equal(cli(['css-split', 'gone.css'], { cwd: folderWith() }).status, 1);
  assert.equal(cli(['css-split']).status, 2);
});

test('says what it wrote', () => {
  const { stdout } = cli(['css-split', 'main.css'], { cwd: folderWith({ 'main.css': mark('a') }) });
  assert.match(stdout, /main\.css into 1 file:\n {2}a\.css\nThe original is main\.css\.orig/);
});
