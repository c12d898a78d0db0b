'use strict';
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { watch } = require('groundup-native');
const { visit } = require('../support/browser.js');
const { RED, built, folderWith, listing, page, say, script, sheet, write } = require('../support/site.js');

const plain = { layouts: true, minify: false, hash: false };
const site = {
  'layouts/base.html': page('#import(./nav.html)#content()', sheet('#asset(css/a.css)') + script('#asset(/a.js)')),
  'layouts/nav.html': '<a href="#url(/)">#var(brand)</a> <img src="#asset(./red.png)">',
  'layouts/unused.html': '#import(gone.html)#content()',
  'layouts/red.png': RED,
  'index.html': '#namespace(brand: Home)#template(layouts/base.html)<p>one</p>',
  'blog/50% off/post.html': '#template(/layouts/base.html)<p>#import(note.html)</p>',
  'blog/50% off/note.html': 'two',
  'css/a.css': 'p { color: rgb(1, 2, 3) }',
  'a.js': say('1 + 1'),
};

test('builds pages that work at any depth, and publishes no part', async () => {
  const { target, names, read, warnings } = await built(site, { layouts: true, data: async () => ({ brand: 'Tea' }) });
  assert.deepEqual(names, ['a.js', 'blog/50% off/post.html', 'css/a.css', 'index.html', 'layouts/red.png']);
  assert.deepEqual(warnings, []);
  assert.match(read('blog/50% off/post.html'), /\.\.\/\.\.\/css\/a\.css\?v=\w+/);
  for (const [name, text] of [
    ['index.html', /Home\s+one/],
    ['blog/50%25%20off/post.html', /Tea\s+two/],
  ]) {
    const seen = await visit(target, name);
    assert.match(seen.text, text);
    assert.deepEqual([seen.title, seen.missing, seen.errors], ['[2]', [], []]);
    assert.ok(seen.requests.includes('layouts/red.png'));
    assert.match(seen.elements.at(-1), /rgb\(1, 2, 3\)/);
  }
});

test('spells URLs from the page, or from url', async () => {
  const files = { 'a b/p.html': '#url() #url(/x/) #url(./) #url(./y?a=//b#c) #url(../z) #url(./c:d) #url(mailto:a)' };
  assert.equal((await built(files, plain)).read('a b/p.html'), '../ ../x/ ./ y?a=//b#c ../z ./c:d mailto:a');
  const { read } = await built(files, { ...plain, layouts: { url: '/app' } });
  assert.equal(read('a b/p.html'), '/app/ /app/x/ /app/a%20b/ /app/a%20b/y?a=//b#c /app/z /app/a%20b/c:d mailto:a');
});

test("tries a template's folder when the page's would lead out of the site", async () => {
  const files = { 'p.html': '#template(t/T.html)p', 't/T.html': '#import(../i.html)#content()', 'i.html': 'i' };
  assert.equal((await built(files, plain)).read('p.html'), 'ip');
});

test('does not judge a part as a page', async () => {
  const part = '<!-- build:js all.js --><script src="a.js"></script><!-- endbuild -->';
  const { names, warnings } = await built(
    { 'p.html': '#import(a/part.html)', 'a/part.html': part, 'a.js': 'a()' },
    plain,
  );
  assert.deepEqual([names, warnings], [['a.js', 'all.js', 'p.html'], []]);
});

test('leaves the tags alone without the option', async () => {
  assert.equal((await built({ 'p.html': '#import(a.html)' })).read('p.html'), '#import(a.html)');
});

test('locates a missing part and a cycle', async () => {
  const files = { 'p.html': '#template(t.html)', 't.html': '#content()\n #import(gone.html)' };
  const message = /p\.html -> .*t\.html -> gone\.html/;
  await assert.rejects(built(files, plain), { code: 'missing-file', file: /t\.html$/, line: 2, column: 2, message });
  files['t.html'] = '#content()\n\n#import(p.html)';
  await assert.rejects(built(files, plain), { code: 'cycle', file: /t\.html$/, line: 3 });
});

test('reads a part outside the project only from searchPaths', async () => {
  const other = folderWith({ 'i.html': 'shared' });
  const files = { 'p.html': `#import(../${path.basename(other)}/i.html)` };
  await assert.rejects(built(files, plain), { code: 'outside-project', line: 1 });
  assert.equal((await built(files, { ...plain, searchPaths: [other] })).read('p.html'), 'shared');
});

test('a watcher follows parts that change, go missing and appear', { timeout: 30_000 }, async (context) => {
  const source = folderWith({ 'p.html': '#template(t.html)p', 't.html': '#import(i.html)#content()', 'i.html': '1' });
  const target = path.join(folderWith(), 'dist');
  const watcher = watch({ source, target, ...plain });
  let heard = () => {};
  watcher.on('build', (result) => heard(result)).on('error', (error) => heard(error));
  context.after(() => watcher.close());
  await watcher;
  async function after(files) {
    const next = new Promise((resolve) => (heard = resolve));
    write(source, files);
    return (await next).code ?? fs.readFileSync(path.join(target, 'p.html'), 'utf8');
  }
  assert.equal(await after({ 'i.html': '2' }), '2p');
  assert.equal(await after({ 't.html': '#content()#import(new.html)#import(i.html)' }), 'missing-file');
  assert.equal(await after({ 'new.html': 'n' }), 'pn2');
  assert.deepEqual(listing(target), ['p.html']);
});

test('a watcher publishes a file that is a part no more, and takes back one that has become a part', async (context) => {
  const [source, target] = [
    folderWith({ 'index.html': '#import(i.html)', 'i.html': 'i', 'j.html': 'j' }),
    folderWith(),
  ];
  const watcher = await watch({ source, target, layouts: true });
  context.after(() => watcher.close());
  write(source, { 'index.html': '#import(j.html)' });
  await require('node:events').once(watcher, 'build');
  assert.deepEqual(listing(target), ['i.html', 'index.html']);
});

test('a part may open a block that its page closes', async () => {
  const site = await built(
    { 'a.html': '<!-- build:remove -->', 'b.html': '#import(a.html)gone<!-- endbuild -->kept' },
    { layouts: true },
  );
  assert.deepEqual([site.names, site.read('b.html')], [['b.html'], 'kept']);
});

test('a page is stored in the encoding that its layout declares', async () => {
  const layout = Buffer.from('<meta charset=windows-1252>é#content()', 'latin1');
  const { read } = await built({ 'l.html': layout, 'index.html': '#template(l.html)x' }, plain);
  assert.equal(read('index.html', 'latin1'), '<meta charset=windows-1252>éx');
});

test("a layout's byte order mark starts the page, and an import's is dropped", async () => {
  const { read } = await built(
    {
      'base.html': '\ufeff<p>é#content()',
      'wide.html': Buffer.from('\ufeff<p>é#content()', 'utf16le'),
      'part.html': '\ufeffü',
      'a.html': '#template(base.html)#import(part.html)',
      'both.html': '\ufeff#template(base.html)ü',
      'legacy.html': Buffer.from('#template(wide.html)ü', 'latin1'),
      'none.html': '#import(part.html)',
    },
    plain,
  );
  for (const name of ['a.html', 'both.html', 'legacy.html']) assert.equal(read(name), '\ufeff<p>éü', name);
  assert.equal(read('none.html'), 'ü');
});
