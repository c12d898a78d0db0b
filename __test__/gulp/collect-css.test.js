'use strict';
const assert = require('node:assert/strict');
const path = require('node:path');
const { Readable } = require('node:stream');
const { test } = require('node:test');
const { collectCSS } = require('groundup-native/gulp');
const { runGulp, vinyl } = require('../support/hosts.js');
const { folderWith, listing, sheet, snapshot } = require('../support/site.js');

const SITE = {
  'site/one.html': sheet('a.css') + sheet('b.css'),
  'site/same.html': sheet('a.css') + sheet('b.css'),
  'site/sub/deep.html': sheet('../a.css') + sheet('no.css'),
  'site/a.css': 'a{b:c}',
  'site/b.css': 'b{c:d}',
  'other/two.html': '<style>i{j:k}</style>',
};

for (const major of [4, 5]) {
  test(`gulp ${major} gets each page with its own sheet, and the sources stay`, async () => {
    const gulpfile = `
      const { src, dest } = require('gulp');
      const { collectCSS } = require('groundup-native/gulp');
      exports.default = () => src(['site/**/*.html', 'other/*.html']).pipe(collectCSS({ minifyCss: true })).pipe(dest('out'));`;
    const { status, output, folder, read } = await runGulp(major, { ...SITE, 'gulpfile.js': gulpfile });
    assert.equal(status, 0, output);
    const sheetOf = (name) => read(path.join('out', path.dirname(name), /href="(.*?)"/.exec(read(`out/${name}`))[1]));
    const pages = ['one.html', 'same.html', 'two.html', 'sub/deep.html'];
    assert.deepEqual(pages.map(sheetOf), ['a{b:c}b{c:d}', 'a{b:c}b{c:d}', 'i{j:k}', 'a{b:c}']);
    const sheets = listing(path.join(folder, 'out')).filter((name) => name.endsWith('.css'));
    assert.deepEqual(sheets, ['style-2.css', 'style.css', 'sub/style.css']);
    assert.equal(Object.keys(snapshot(path.join(folder, 'site'))).length, 5);
    assert.match(output, /deep\.html: 'no\.css' is not found/);
  });
}

function through(files) {
  const [Vinyl, base] = [vinyl(), folderWith()];
  const inputs = Object.entries(files).map(
    ([name, text]) => new Vinyl({ base, path: path.join(base, name), contents: Buffer.from(text) }),
  );
  return Readable.from(inputs).pipe(collectCSS()).toArray();
}

test('assets pass through, and none replaces a merged sheet', async () => {
  const style = '<style>a{b:c}</style>';
  const files = await through({ 'a.js': style, 'style.css': 'i{}', 'page.php': style });
  assert.deepEqual(
    files.map((file) => file.relative),
    ['a.js', 'style.css', 'page.php', 'style-2.css'],
  );
  assert.equal(files[0].contents.toString(), style);
  await assert.rejects(through({ 'page.html': style, 'style.css': 'i{}' }), { code: 'output-conflict' });
});

test('options that would touch the disk are refused', () => {
  assert.throws(() => collectCSS({ removeSourceFile: true }), { code: 'unknown-option' });
});
