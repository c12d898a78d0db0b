'use strict';
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const vm = require('node:vm');
const ours = require('groundup-native/compat/all-inline');
const { outside } = require('../../scripts/outside.js');
const { visit } = require('../support/browser.js');
const { RED, folderWith, page, root, script, sheet } = require('../support/site.js');

const original = outside({ 'all-inline': '0.1.7' }).require('all-inline');
const { JSDOM } = outside({ jsdom: '24.1.3' }).require('jsdom');

const TEXTS = {
  'a.js': 'var a = 1 < 2;',
  'end.js': 'var end = "<!--<script></script>";',
  'frame.html': '<img src="a.png">',
  'c/a.css': 'a,b:is(i,u){color:red;/* c */background:url("../a.png") , url(/b.png)}',
  'c/outer.css': '@import url("d/inner.css");',
  'c/d/inner.css': "@font-face{src:url('f.woff') format('woff')}",
  'c/data.css': 'a{b:url(data:,x)}',
  'two.css': 'a{b:c}\nd{e:f}\n',
  'one.css': '@charset "utf-8";g{h:i}',
  'end.css': 'a{b:"</style>"}',
  'c/cycle.css': '@import "../c/cycle.css";',
};

async function run(body, { library = ours, read } = {}) {
  const { document } = new JSDOM(`<body>${body}`).window;
  const reads = [];
  await library.default(document, (src, kind) => {
    reads.push(`${kind} ${src}`);
    if (read) return read(src, kind);
    return Promise.resolve(
      kind === 'text' ? TEXTS[path.posix.normalize(src)] : /^(no|data:)/.test(src) ? null : `data:,${src}`,
    );
  });
  return { html: document.body.innerHTML, reads: reads.sort() };
}

const SAME = [
  '<img src="a.png"><img src="no.png"><video src="http://127.0.0.1/v"><source src="data:,x"></video>',
  '<img src="a.png" srcset=" a.png 1x,no.png 2x ,\n b.png">',
  `${script('a.js', 'defer')}${script('no.js')}<script>1</script>`,
  '<iframe src="frame.html"></iframe><iframe src="no.html"></iframe>',
  `${sheet('c/a.css', 'id=x')}${sheet('no.css')}<link rel="icon" href="a.png">`,
  sheet('c/outer.css'),
  '<style>@media print {\n  a,b{c:url(a.png);d:url(no.png)}\n}</style><style>a{b:c}</style>',
  `<p style="color:red;background:url('a.png')"></p><p style="color:red"></p>`,
];
for (const html of SAME) {
  test(`as the original: ${JSON.stringify(html)}`, async () =>
    assert.deepEqual(await run(html), await run(html, { library: original })));
}

const style = (css) => `<style>${css}</style>`;
const FIXED = {
  'untouched rules': [
    style('a{b:c} /* url(x) */ d{e:url(a.png)} f{g:"url(x)";h:url(no)}'),
    style('a{b:c} /* url(x) */ d {\n  e: url(data:,a.png);\n} f{g:"url(x)";h:url(no)}'),
  ],
  'several imports': [style('@import "two.css";\n@import "one.css";\nz{}'), style('a{b:c}\nd{e:f}\ng{h:i}\nz{}')],
  conditions: [
    style('@import url(one.css) layer(x) supports(top: 0) print;'),
    style('@media print {\n@supports (top: 0) {\n@layer x {\ng{h:i}\n}\n}\n}'),
  ],
  'an import that stays': [
    style('@import "one.css";@import "no.css" print;'),
    style('@import "no.css" print;\ng{h:i}'),
  ],
  'nested blocks': [
    style('@supports (a:url(x)){@keyframes k{to{a:url(a.png)}}} b{c:url(b.png);d{e:f}}'),
    style('@supports (a:url(x)){@keyframes k{to {\n      a: url(data:,a.png);\n    }}} b{c:url(data:,b.png);d{e:f}}'),
  ],
  'a data URL in a folder': [sheet('c/data.css'), style('a{b:url(data:,x)}')],
  'a URL that needs quotes': [
    `<p style="a:url('a (1).png')"></p>`,
    '<p style="a: url(&quot;data:,a (1).png&quot;);"></p>',
  ],
  'media, and an end tag': [sheet('end.css', 'media="print"'), '<style media="print">a{b:"<\\/style>"}</style>'],
  'commas in srcset': [
    '<img srcset="data:,x,y 1x, a.png, b.png 2x,">',
    '<img srcset="data:,x,y 1x, data:,a.png, data:,b.png 2x,">',
  ],
};
for (const [name, [html, expected]] of Object.entries(FIXED))
  test(`unlike the original: ${name}`, async () => assert.equal((await run(html)).html, expected));

test('a script cannot end its element', async () => {
  const { document } = new JSDOM(`${(await run(script('end.js'))).html}<p>`).window;
  assert.equal(vm.runInNewContext(`${document.scripts[0].text};end`), '<!--<script></script>');
  assert.ok(document.querySelector('p'));
});

test('read may answer without a promise, and with megabytes', async () => {
  const big = `data:,${'x'.repeat(1 << 23)}`;
  const read = (src, kind) => (kind === 'text' ? `a{b:url(${big});c:url("${big}")}` : src === 'a' ? 'data:,' : null);
  const { html } = await run(`<img srcset="a 1x">${sheet('a.css')}`, { read });
  assert.ok(html === `<img srcset="data:, 1x">${style(read('', 'text'))}`);
});

test('a failed read, bad CSS or a cycle rejects', async () => {
  const mine = new Error('mine');
  await assert.rejects(run('<img src="a">', { read: () => Promise.reject(mine) }), (error) => error === mine);
  await assert.rejects(run(style('a{b:url(x)')), { message: ":1:11: missing '}'" });
  await assert.rejects(run('<p style="b url(x)">'), { reason: "property missing ':'" });
  await assert.rejects(run(style(`${'a{'.repeat(50_000)}b:url(x)`)), /nested/);
  await assert.rejects(run(sheet('c/cycle.css')), { code: 'cycle' });
});

test('of an element, only the descendants change', async () => {
  const video = JSDOM.fragment('<video src="a"><source src="b"></video>').firstChild;
  await ours.default(video, async () => 'data:,');
  assert.equal(video.outerHTML, '<video src="a"><source src="data:,"></video>');
});

const echo = (...args) => args;

test('wrapRead maps URLs as the original does', () => {
  for (const parent of [undefined, '', 'a.css', '/a.css']) assert.equal(ours.wrapRead(parent, echo), echo);
  for (const parent of ['c/a.css', '/c/', 'http://127.0.0.1/c/a.css']) {
    for (const src of ['x.png', '../x.png', '/x.png', 'https://127.0.0.1/x.png'])
      assert.deepEqual(ours.wrapRead(parent, echo)(src, 'text'), original.wrapRead(parent, echo)(src, 'text'));
  }
});

test('import finds the default and wrapRead', async () => {
  const imported = await import('groundup-native/compat/all-inline');
  assert.deepEqual([imported.default, imported.wrapRead, ours['__esModule']], [ours.default, ours.wrapRead, true]);
});

/** Runs in the page. Its `require` knows relative paths only, so a module of Node's or the addon would fail. */
async function inlineInBrowser(sources) {
  const load = (url) => {
    const module = { exports: {} };
    const code = sources[url.pathname];
    new Function('module', 'exports', 'require', code)(module, module.exports, (name) => load(new URL(name, url)));
    return module.exports;
  };
  await load(new URL('/compat/all-inline/main.js', location)).default(document, async (src, kind) => {
    const reply = await fetch(src);
    if (kind === 'text') return reply.text();
    return `data:image/png;base64,${btoa(String.fromCharCode(...new Uint8Array(await reply.arrayBuffer())))}`;
  });
  const [image, { color, backgroundImage }] = [document.images[0], getComputedStyle(document.body)];
  await image.decode();
  const links = document.querySelectorAll('link').length;
  document.title = [links, color, backgroundImage.slice(0, 9), image.src.slice(0, 4), image.naturalWidth].join('|');
}

test('it runs in Chromium', async () => {
  const own = fs.readdirSync(path.join(root, 'lib/compat/all-inline')).map((name) => `/compat/all-inline/${name}`);
  const names = [...own, '/tools/common/limits.js', '/browser/error.js'];
  const sources = Object.fromEntries(
    names.map((name) => [name, fs.readFileSync(path.join(root, 'lib', name), 'utf8')]),
  );
  const start = `<script>window.finished = fetch('sources.json').then((r) => r.json()).then(${inlineInBrowser})</script>`;
  const { title, errors } = await visit(
    folderWith({
      'index.html': page(`<img src="red.png">${start}`, sheet('css/a.css')),
      'sources.json': JSON.stringify(sources),
      'css/a.css': '@import "b.css" screen; body { background: url(../red.png) }',
      'css/b.css': 'body { color: rgb(1, 2, 3) }',
      'red.png': RED,
    }),
  );
  assert.deepEqual([title, errors], ['0|rgb(1, 2, 3)|url("data|data|40', []]);
});

test("as the original: a sheet's own URLs are read before its imports", async () => {
  for (const library of [ours, original]) {
    const asked = [];
    await run(style('@import "a.css";a{b:url(a.png)}'), { library, read: async (src) => void asked.push(src) });
    assert.deepEqual(asked, ['a.png', 'a.css']);
  }
});
