'use strict';
const assert = require('node:assert/strict');
const path = require('node:path');
const { test } = require('node:test');
const { visit } = require('../support/browser.js');
const { RED, block, built, folderWith, page, script, sheet } = require('../support/site.js');

const sheets = {
  'css/a.less': '@import "parts/ink"; p { color: @ink; background: url(../red.png) }',
  'css/parts/ink.less': '@ink: rgb(1, 2, 3);',
  'css/b.scss': '@use "parts/size"; p { font-size: size.$big }',
  'css/parts/_size.scss': '$big: 31px;',
  'red.png': RED,
};
const links = `<link rel="stylesheet/less" type="text/css" href="css/a.less">\n${sheet('css/b.scss')}`;
const compiler = `<!-- less script -->${script('less.js')}<!-- end less script -->`;

for (const [name, head, options, requests] of [
  ['linked', links, {}, ['css/a.css', 'css/b.css', 'red.png']],
  ['in a block', block('css all.css', links), { hash: false }, ['all.css', 'red.png']],
  ['embedded', links, { inline: 'all' }, []],
]) {
  test(`Less and Sass are compiled when ${name}`, async () => {
    const site = await built({ ...sheets, 'index.html': page('<p>x</p>', head + compiler) }, options);
    const now = await visit(site.target);
    assert.match(now.elements[0], /rgb\(1, 2, 3\).* 31px/);
    assert.deepEqual(
      [now.requests.filter((one) => one !== 'index.html'), now.missing, site.warnings],
      [requests, [], []],
    );
  });
}

test('a compiled sheet does not take the name of one that is there', async () => {
  const site = await built(
    { 'index.html': sheet('a.less'), 'a.less': 'p { top: (1px + 1) }', 'a.css': 'old' },
    { hash: false },
  );
  assert.deepEqual([site.read('a.less.css'), site.read('a.css')], ['p{top:2px}', 'old']);
  assert.match(site.read('index.html'), /href="a\.less\.css"/);
});

test('an error is given in the file that holds it', async () => {
  for (const [name, text] of [
    ['css/parts/ink.less', '\r\n@ink: @none;'],
    ['css/parts/_size.scss', '\n$big: $none;'],
  ]) {
    const error = await built({ ...sheets, [name]: text, 'index.html': links }).then(assert.fail, (thrown) => thrown);
    assert.deepEqual(
      [error.code, path.basename(error.file), error.line, error.column],
      ['syntax', path.basename(name), 2, 7],
    );
    assert.match(error.frame, /none/);
  }
});

test('an import from outside the project is refused', async () => {
  const outside = path.join(folderWith({ 'secret.less': 'p { top: 0 }' }), 'secret.less');
  await assert.rejects(built({ 'index.html': sheet('a.less'), 'a.less': `@import "${outside}";` }), {
    code: 'outside-project',
  });
});

const importing = (root) => ({
  'index.html': sheet(`${root}css/a.less`) + sheet(`${root}css/b.scss`),
  'css/a.less': `@import "${root}my parts/v"; @import "/my parts/w.less"; a { top: @top; left: @left }`,
  'css/b.scss': `@use "${root}my parts/v"; @use "/my parts/w"; b { top: v.$top; left: w.$left }`,
  'my parts/v.less': '@top: 1px;',
  'my parts/w.less': '@left: 2px;',
  'my parts/_v.scss': '$top: 3px;',
  'my parts/_w.scss': '$left: 4px;',
});

for (const [name, root, options] of [
  ['with no base', '/', {}],
  ['under a base', '/blog/', { base: '/blog/' }],
  ['under a base that is inferred', '/blog/', {}],
  ['under a prefix', '/static/', { prefixes: { '/static/': '.' } }],
]) {
  test(`an import from the site's root resolves ${name}`, async () => {
    const { read } = await built(importing(root), options);
    assert.deepEqual([read('css/a.css'), read('css/b.css')], ['a{top:1px;left:2px}', 'b{top:3px;left:4px}']);
  });
}

test('a missing import from the root is reported where it stands', async () => {
  const files = { 'index.html': sheet('a.less'), 'a.less': '\n@import "/gone.less";' };
  await assert.rejects(built(files), { code: 'missing-file', line: 2 });
});
