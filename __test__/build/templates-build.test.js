'use strict';
const assert = require('node:assert/strict');
const { once } = require('node:events');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { build, watch } = require('groundup-native');
const { built, folderWith, listing, write } = require('../support/site.js');

const plain = { minify: false, hash: false };

test('pages are templates only on request', async () => {
  const site = await built({ 'index.html': '{{k}}', 'partials/a.html': 'a' }, { ...plain, data: { k: 1 } });
  assert.deepEqual([site.read('index.html'), site.names], ['{{k}}', ['index.html', 'partials/a.html']]);
});

test('pages are rendered from data, partials and a locale, and then built', async () => {
  const site = await built(
    {
      'docs/index.html': "{{{.:'layout/head'}}}<br>{{u:'icon'}}{{#a.b}}",
      'partials/layout/head.html': '<title>{{title}}</title><script src="/{{script}}"></script>',
      'partials/icon.svg': '<svg id="{{n}}"/>',
      'app.js': 'var  a = 1',
    },
    {
      minify: { html: false },
      templates: { locale: { 'a.b': () => 'é' } },
      data: async () => ({ title: '<T>', script: 'app.js', u: { n: '"' } }),
    },
  );
  assert.deepEqual(site.names, ['app.js', 'docs/index.html']);
  assert.match(
    site.read('docs/index.html'),
    /^<title>&lt;T><\/title><script src="\/app.js\?v=\w+"><\/script><br><svg id="&quot;"\/>é$/,
  );
});

test('a promise of data that fails before it is needed fails the build, not the process', async () => {
  const failure = new Error('no data');
  const [source, target] = [folderWith({ 'index.html': '{{title}}' }), folderWith()];
  await assert.rejects(build({ source, target, templates: true, data: Promise.reject(failure) }), failure);
  assert.deepEqual(listing(target), []);
});

test('the partials and the locale file are not published, and are read afresh', async () => {
  const source = folderWith({ 'index.html': "{{.:'a'}}{{#x}}", '![p]/a.html': '1', 'en.json': '{"x":"a"}', p: '' });
  const target = folderWith();
  for (const locale of [path.join(source, 'en.json'), 'en.json']) {
    await build({ source, target, templates: { partials: '![p]', locale } });
    assert.deepEqual(listing(target), ['index.html', 'p']);
    assert.equal(fs.readFileSync(path.join(target, 'index.html'), 'utf8'), locale === 'en.json' ? '2b' : '1a');
    write(source, { '![p]/a.html': '2', 'en.json': '{"x":"b"}' });
  }
});

test('a failure names the tag, in the page or in the partial', async () => {
  const fails = (files, expected, templates = true) =>
    assert.rejects(built(files, { templates, data: { l: {} } }), expected);
  await fails({ 'index.html': "\n😀 {{.:'a'}}" }, { code: 'template', file: /index.html$/, line: 2, column: 4 });
  const page = { 'index.html': "{{.:'a'}}" };
  await fails({ ...page, 'partials/a.html': 'a{{i@l}}x{{/i@l}}' }, { code: 'template', file: /a.html$/, column: 2 });
  await fails({ ...page, 'partials/a.html': "{{.:'a'}}" }, { code: 'limit', file: /a.html$/ });
  await fails(page, { code: 'missing-file' }, { locale: 'none.json' });
  await fails({ ...page, 'en.json': '[]' }, { code: 'template' }, { locale: 'en.json' });
});

test('a partial cannot come from outside its folder', async () => {
  const files = { 'index.html': '{{.:name}}', 'other.html': 'x', 'partials/a.html': '' };
  for (const name of ['../other', 'a\0', 'a.html/b/c'])
    await assert.rejects(built(files, { templates: true, data: { name } }), { code: 'template' });
  const source = folderWith(files);
  fs.symlinkSync(path.join(folderWith({ 'b.html': 'x' }), 'b.html'), path.join(source, 'partials', 'b.html'));
  await assert.rejects(build({ source, target: folderWith(), templates: true, data: { name: 'b' } }), {
    code: 'outside-project',
  });
});

test("the exception of a user's function comes back as it is", async () => {
  const thrown = new Error('mine');
  const data = {
    f() {
      throw thrown;
    },
  };
  await assert.rejects(built({ 'index.html': '{{f}}' }, { templates: true, data }), (error) => error === thrown);
});

test('a watcher follows partials and the locale file', async (context) => {
  const source = folderWith({ 'index.html': "{{.:'a'}}{{#x}}", 'partials/a.html': '1', 'en.json': '{"x":"a"}' });
  const target = folderWith();
  const watcher = await watch({ source, target, templates: { locale: 'en.json' } });
  context.after(() => watcher.close());
  const page = () => fs.readFileSync(path.join(target, 'index.html'), 'utf8');
  for (const [change, expected] of [
    [{ 'partials/a.html': '2' }, '2a'],
    [{ 'en.json': '{"x":"b"}' }, '2b'],
  ]) {
    write(source, change);
    await once(watcher, 'build', { signal: AbortSignal.timeout(20_000) });
    assert.equal(page(), expected);
  }
});
