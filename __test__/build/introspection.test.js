'use strict';
// Libraries that read the text of functions, of tags or of templates.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { inline, minifyHtmlSync } = require('groundup-native');
const { assertSame, visit } = require('../support/browser.js');
const { built, folderWith, page, say, script } = require('../support/site.js');

const injected = {
  'index.html': page(
    `${script('injector.min.js')}${script('app.js')}<script>run(function (clock) { ${say('clock')} })</script>`,
  ),
  'injector.min.js': String.raw`function run(f){var all={store:1,clock:2};f.apply(0,/^function[^(]*\(\s*([^)]*)\)/.exec(f)[1].split(",").map(n=>all[n.trim()]))}`,
  'app.js': `run(function (unused, store) { var longLocalName = [store]; longLocalName.push(store); ${say('longLocalName')} })`,
};

for (const options of [{}, { bundle: true }, { inline: 'all' }, { minify: 'max' }]) {
  test(`parameters keep their names for an injector in another file, with ${JSON.stringify(options)}`, async () => {
    const site = await assertSame(injected, { ...options, prune: true });
    assert.equal(site.title, '[1,1][2]');
    assert.ok(site.names.every((name) => !site.read(name).includes('longLocalName')));
  });
}

test('parameters keep their names for an injector in a page that inline() minifies', async () => {
  const { html } = await inline(path.join(folderWith(injected), 'index.html'), { minify: true });
  assert.equal((await visit(folderWith({ 'index.html': html }))).title, '[1,1][2]');
});

test('a script that was cached without an injector is not used with one', async () => {
  const cache = folderWith();
  const plain = await built({ ...injected, 'injector.min.js': 'function run(){}' }, { cache });
  assert.doesNotMatch(plain.read('app.js'), /store/);
  assert.notEqual(fs.readdirSync(cache).length, 0);
  assert.equal((await assertSame(injected, { cache })).title, '[1,1][2]');
});

for (const options of [{}, { bundle: true }, { hash: 'names' }]) {
  test(`the scripts of a page with a loader keep their URLs, with ${JSON.stringify(options)}`, async () => {
    const files = {
      'index.html': page(
        ['early.js', 'lib/boot.js', 'js/other.js', 'js/parts.js'].map((name) => script(name)).join(''),
      ),
      'early.js': 'var early = 1',
      'lib/boot.js': `function folderOf(name) { return [...document.scripts].map((tag) => tag.getAttribute('src')).find((src) => src.endsWith(name)).replace(name, '') }
        document.write('<script src="' + folderOf('boot.js') + 'rest.js"><\\/script>')`,
      'lib/rest.js': `function depends() { ${say('folderOf("parts.js")')} }`,
      'js/other.js': 'var other = 1',
      'js/parts.js': 'depends()',
    };
    const site = await assertSame(files, options);
    assert.equal(site.title, '[js/]');
    assert.match(site.read('index.html'), /early\.js[">]/);
  });
}

test('a script that finds its tag by writing a marker is not joined', async () => {
  const files = {
    'index.html': page(script('first.js') + script('app/start.js')),
    'first.js': 'var first = 1',
    'app/start.js': `(function () { var d = document, opener = '<script id="'; d.write(opener + 'mark"><\\/script>');
      ${say('new URL(d.getElementById("mark").previousSibling.src).pathname')} })()`,
  };
  assert.equal((await assertSame(files, { bundle: true })).title, '[/app/start.js]');
});

test('a fragment keeps the spelling of its tags, unless the level is max', async () => {
  const text = '<markup  id="main">\n\n  <br/> <!-- gone --></markup>';
  const files = { 'view.html': text, 'index.html': text, 'whole.html': `<!DOCTYPE html>${text}` };
  const site = await built(files);
  assert.equal(site.read('view.html'), '<markup  id="main">\n<br/> </markup>');
  assert.equal(site.read('index.html'), '<markup id=main>\n<br> </markup>');
  assert.equal(site.read('whole.html'), '<!DOCTYPE html><markup id=main>\n<br> </markup>');
  assert.match((await built(files, { minify: 'max' })).read('view.html'), /<markup id=main>/);
});

test('templates with single braces keep their tags and the quotes round their placeholders', () => {
  const kept = ['<input type="checkbox" {?done}checked{/done}>', '<p class="{$kind}" title="$title" lang="${lang}">'];
  for (const tag of kept) assert.equal(minifyHtmlSync(tag).code, tag);
  assert.equal(minifyHtmlSync('<p  class="{kind}"  id="a">').code, '<p class="{kind}" id=a>');
});
