'use strict';
// What scripts do to their pages' tags, and what they need of the files that no tag links.
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { RED, built, page, script, sheet } = require('../support/site.js');

const inline = (code) => `<script>${code}</script>`;
const sheets = { 'a.css': 'p{top:0}', 'b.css': 'p{left:0}' };

test('a tag that a script finds by its id keeps its URL, if that script reads URLs', async () => {
  const tags = `<link id="theme" rel="stylesheet" href="a.css">${sheet('b.css')}`;
  const html = async (code) => (await built({ ...sheets, 'index.html': page(tags + inline(code)) })).read('index.html');
  for (const found of ['getElementById("theme")', 'querySelector("link#theme")']) {
    assert.match(await html(`var l = document.${found}; l.href = l.href.replace("a", "c")`), /href=a\.css>/);
  }
  assert.match(await html('use(document.getElementById("theme").href)'), /b\.css\?v=/);
  assert.match(await html('document.getElementById("theme").remove()'), /a\.css\?v=/);
});

test('sheets that a script swaps or switches off keep their own tags', async () => {
  for (const code of ['document.querySelector("link").href = other', 'document.styleSheets[1].disabled = true']) {
    const files = { ...sheets, 'index.html': page(sheet('a.css') + sheet('b.css') + inline(code)) };
    assert.match((await built(files, { bundle: true })).read('index.html'), /href=a\.css>.*href=b\.css>/s);
  }
});

test('images keep their URLs where a script takes one apart', async () => {
  for (const code of ['/png$/.test(i.src)', 'i.srcset.split(",")', 'i.style.backgroundImage.replace("a", "b")']) {
    const files = { 'a.png': RED, 'index.html': page(`<img src="a.png">${inline(code)}`) };
    assert.match((await built(files, { hash: 'names' })).read('index.html'), /src=a\.png>/);
  }
});

test('a module that an event attribute imports has one URL', async () => {
  const html = page(`<script type="module" src="m.js"></script><b onclick="import('./m.js')">b</b>`);
  for (const options of [{}, { bundle: true }, { inline: 4096 }]) {
    assert.match((await built({ 'm.js': 'run()', 'index.html': html }, options)).read('index.html'), /src=m\.js>/);
  }
});

test('hydrate is recognised under another name', async () => {
  const body = '<p>a   b</p><script type="module">import { hydrate as h } from "./lib.js"; h()</script>';
  const site = await built({ 'index.html': page(body), 'lib.js': 'const x = () => {}; export { x as hydrate }' });
  assert.match(site.read('index.html'), /a {3}b/);
});

test('a script whose promises settle before the next one runs ends its bundle', async () => {
  const count = async (code) => {
    const files = { 'a.js': code, 'b.js': 'use(ready)', 'index.html': page(script('a.js') + script('b.js')) };
    return (await built(files, { bundle: true })).read('index.html').match(/<script/g).length;
  };
  assert.equal(await count('Promise.resolve().then(start)'), 2);
  assert.equal(await count('(async () => { ready = await 1 })()'), 2);
  assert.equal(await count('async function init() { ready = await 1 } init()'), 2);
  assert.equal(await count('function later() { load().then(start) }'), 1);
});

test('a file in node_modules is written when a script names it', async () => {
  const files = {
    'index.html': page(script('js/a.js')),
    'js/a.js': 'load("node_modules/x/x.js")',
    'node_modules/x/x.js': 'x()',
    'node_modules/x/y.js': 'y()',
  };
  for (const options of [{}, { prune: true }]) {
    const { names } = await built(files, options);
    assert.deepEqual(
      names.filter((name) => name.startsWith('node_modules')),
      ['node_modules/x/x.js'],
    );
  }
});

test("prune keeps what hosts ask for, a folder's index.php, and the sheet of an SVG document", async () => {
  const kept = ['_worker.js', 'apple-app-site-association', 'blog/index.php', 'sitemap-0.xml', 'svg.css'];
  const files = {
    ...Object.fromEntries([...kept, 'spare.css'].map((name) => [name, ' '])),
    'index.html': page('<object data="a.svg"></object>'),
    'a.svg': '<?xml-stylesheet href="svg.css"?><svg xmlns="http://www.w3.org/2000/svg"/>',
  };
  assert.deepEqual((await built(files, { prune: true })).pruned, ['spare.css']);
});

test('in XHTML, tags after an empty script element are seen, and srcdoc stays well-formed', async () => {
  const pages = ['*.xhtml', '*.html'];
  const files = {
    'a.xhtml': `<html xmlns="http://www.w3.org/1999/xhtml"><head><script src="a.js"/></head>
      <body><img src="a.png"/><iframe src="f.html"></iframe></body></html>`,
    'f.html': page('<p>f</p>'),
    'a.js': 'a()',
    'a.png': RED,
  };
  assert.deepEqual((await built(files, { pages, prune: true })).pruned, []);
  const embedded = (await built(files, { pages, inline: 'all' })).read('a.xhtml');
  assert.match(embedded, /<img src="data:image\/png/);
  assert.match(embedded, /srcdoc=(["'])&lt;[^<]*\1>/);
});

test("a sheet's front matter and the quotes of placeholders stay", async () => {
  const files = {
    'a.css': '---\n---\n@media print { #a { top: 0 } }\n',
    'index.html': page(`${sheet('a.css')}<input value="%NAME%"><input value="__TITLE__">`),
  };
  const { read } = await built(files);
  assert.equal(read('a.css'), files['a.css']);
  assert.match(read('index.html'), /value="%NAME%".*value="__TITLE__"/);
});
