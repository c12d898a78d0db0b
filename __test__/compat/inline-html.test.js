'use strict';
const assert = require('node:assert/strict');
const fs = require('node:fs');
const http = require('node:http');
const path = require('node:path');
const { test } = require('node:test');
const inline = require('groundup-native/compat/inline-html');
const { compileLess, compileLessSync } = require('../../lib/tools/sheets/less.js');
const { outside } = require('../../scripts/outside.js');
const { BLUE, RED, folderWith, script, sheet } = require('../support/site.js');

const original = outside({ 'inline-html': '1.2.0' }).require('inline-html');
const EXTENSIONS = 'png jpg gif webp bmp svg ico ttf otf woff woff2 eot txt unheard'.split(' ');
const folder = folderWith({
  ...Object.fromEntries(EXTENSIONS.map((extension) => [`types/a.${extension}`, 'x'])),
  'red.png': RED,
  'a b.png': RED,
  'big.png': Buffer.concat([BLUE, Buffer.alloc(1 << 20)]),
  'a.js': 'var a = 1 < 2 && "$&";\n',
  'end.js': 'var end = "</script>";',
  'css/a.css': "/* a */\na { background: url('../red.png?v=1#x') }\n",
  'css/plain.css': 'p{color:red}',
  'css/imports.css': '@import "deep/b.css";\ni { top: 0 }',
  'css/deep/b.css': 'b { background: url(dot.png) }',
  'css/deep/dot.png': BLUE,
  'css/print.css': '@import "plain.css" print;',
  'css/remote.css': '@import "plain.css";@import "//127.0.0.1/r.css";i{top:0}',
  'css/lost.css': '@import "no.css";',
  'css/open.css': 'a{top:0}\ndiv {',
  'css/outer.css': '@import "open.css";',
  'css/cycle.css': '@import "cycle.css";',
  'less/a.less': '@import "deep/b";\n@c: red;\na { color: @c; background: url("../red.png") }',
  'less/deep/b.less': '@import (inline) "../../css/plain.css";\nb { background: url(../../css/deep/dot.png) }',
  'less/lost.less': '@import "deep/b";\n@import "no";',
  'less/cycle.less': '@import (multiple) "cycle.less";',
  'page.html': '\uFEFF<img src="red.png"/>\r\n',
});
const at = (name) => path.join(folder, name);
const filename = at('index.html');
const run = (html, options) => inline.html(html, { filename, ...options });
const less = (href) => `<link rel="stylesheet/less" href="${href}">`;
const RED_URL = `data:image/png;base64,${RED.toString('base64')}`;

const SAME = [
  [`<IMG ALT='a &amp; b' hidden src=red.png><br/>{{> partial}}`],
  ['<img src="http://127.0.0.1/a.png"/><img src="data:,x"/><img src="{{a}}"/><!-- <img src="no.png"> -->'],
  ['<!--[if IE]><script src="no.js"></script><![endif]--><noscript><img src="red.png"/></noscript>'],
  [`<img src="${at('red.png')}">`],
  ['<script async type="text/javascript" src="a.js">old</script>'],
  [`<style media="print">a{b:url(red.png) url('a%20b.png?x#y') , url("a b.png");c:url({{d}})}</style>`],
  ['<style>@import "css/a.css"; a{b:url(http://127.0.0.1/a.png)}</style>'],
  [`<p id=a style="  color: red;\n   background: url('red.png')">x</p><input style="b:url(red.png)">`],
  [`<style>${EXTENSIONS.map((extension) => `a{b:url(types/a.${extension})}`).join('\n')}</style>`],
  ['<p style=" b:url(red.png);\n ">x</p>'],
  ['<link rel="stylesheet" href="css/plain.css"></link><img src="red.png"></img>'],
  [sheet('css/a.css')],
  [sheet('css/imports.css')],
  [less('less/a.less')],
  [less('less/a.less'), { less: { compress: true, modifyVars: { c: 'blue' }, rootpath: 'no/', relativeUrls: false } }],
];
for (const [html, options] of SAME) {
  test(`as the original: ${JSON.stringify(html.slice(0, 90))}`, async (t) => {
    t.mock.method(console, 'warn', () => {});
    assert.equal(await run(html, options), await original.html(html, { filename, ...options }));
  });
}

const FIXED = {
  'untouched markup': [`<DIV class=a></DIV><br><p style='top:  0'><script src="//127.0.0.1/a.js"></script>`],
  'what names no file': ['<img src=""><img src="//127.0.0.1/a.png"><style>a{fill:url(#id)}</style><img>'],
  'a query': [
    `<img src="red.png?v=1">${script('end.js?v=1')}${sheet('css/plain.css?v=1')}`,
    `<img src="${RED_URL}"/><script>var end = "<\\/script>";</script><style>p{color:red}</style>`,
  ],
  "a link's attributes": [
    sheet('css/plain.css', 'media="print" id=a type="text/css" integrity="x"'),
    '<style media="print" id="a">p{color:red}</style>',
  ],
  'a disabled link': [sheet('css/plain.css', 'disabled')],
  'entities in a style': ['<p style="b:url(&quot;red.png&quot;)">', `<p style="b:url(&quot;${RED_URL}&quot;)">`],
  'a self-closed script': ['<script src="end.js"/><p>', '<script>var end = "<\\/script>";</script><p>'],
  'the order of a remote import': [
    sheet('css/remote.css'),
    '<style>p{color:red}</style><style>@import "//127.0.0.1/r.css";i{top:0}</style>',
  ],
};
for (const [name, [html, expected = html]] of Object.entries(FIXED))
  test(`unlike the original: ${name}`, async () => assert.equal(await run(html), expected));

test('an import keeps its media', async () => {
  assert.match(await run(sheet('css/print.css')), /^<style>@media print ?\{\s*p\{color:red\}\s*\}<\/style>$/);
});

test('a large image and a small one keep their places', async () => {
  assert.ok((await run('<img src="big.png"><img src="red.png">')).endsWith(`<img src="${RED_URL}"/>`));
});

test('files lists the page, then each pass, once each', async () => {
  const html = `${script('a.js')}<img src="big.png"><img src="red.png">${sheet('css/imports.css')}${less('less/a.less')}`;
  const read = 'less/a.less less/deep/b.less css/plain.css css/imports.css css/deep/b.css css/deep/dot.png red.png';
  const { files } = await run(html, { verbose: true });
  assert.deepEqual(files, [filename, ...`${read} big.png a.js`.split(' ').map(at)]);
  assert.deepEqual(await inline.html('x', { verbose: true }), { html: 'x', files: ['.'] });
});

test('file() forces the filename, and the module takes either a path or HTML', async () => {
  const expected = `\uFEFF<img src="${RED_URL}"/>\r\n`;
  assert.equal(await inline.file(at('page.html'), Object.freeze({ filename: 'elsewhere/x.html' })), expected);
  assert.equal(await inline(at('page.html')), expected);
  assert.equal(await inline('<img src="red.png">', { filename }), `<img src="${RED_URL}"/>`);
  assert.equal(await inline('text'), 'text');
  await assert.rejects(inline(at('no.html')), { code: 'ENOENT' });
  assert.equal((await import('groundup-native/compat/inline-html')).file, inline.file);
});

const FAILURES = [
  ['<img src="no.png"><img src="red.png">', 'index.html', ['no.png', 'red.png'], { code: 'ENOENT' }],
  [script('no.js'), 'index.html', ['no.js'], { code: 'ENOENT' }],
  [sheet('no.css'), 'index.html', ['no.css'], { code: 'ENOENT' }],
  [
    '<style>a{b:url(red.png)}</style><p style="b:url(no.png)">',
    'index.html',
    ['red.png', 'no.png'],
    { code: 'ENOENT' },
  ],
  ['\n<style>div {</style>', 'index.html', [], { name: 'CssSyntaxError', line: 2, column: 12 }],
  ['<p style="background url()">', 'index.html', [], { name: 'CssSyntaxError' }],
  [sheet('css/lost.css'), 'css/lost.css', ['css/lost.css', 'css/no.css'], { code: 'ENOENT' }],
  [sheet('css/outer.css'), 'css/open.css', ['css/outer.css', 'css/open.css'], { line: 2, column: 5 }],
  [less('less/cycle.less'), 'less/cycle.less', ['less/cycle.less'], { message: /limit/ }],
  [
    less('less/lost.less'),
    'less/lost.less',
    ['less/lost.less', 'less/deep/b.less', 'css/plain.css', 'less/no.less'],
    {},
  ],
];
for (const [html, culprit, files, fields] of FAILURES) {
  test(`names the faulty file and all those seen: ${JSON.stringify(html)}`, () =>
    assert.rejects(run(html), { ...fields, filename: at(culprit), files: [filename, ...files.map(at)] }));
}

test('a sheet that imports itself is inlined once', async () => {
  assert.doesNotMatch(await run(sheet('css/cycle.css')), /cycle\.css|<link/);
});

test('Less leaves a remote import to the browser', async (t) => {
  const requests = [];
  const server = http.createServer(({ url }, response) => response.end(String(requests.push(url))));
  await new Promise((listening) => server.listen(0, '127.0.0.1', listening));
  t.after(() => server.close());
  const origin = `http://127.0.0.1:${server.address().port}`;
  const text = `@o: "${origin}";\na { b: c }\n@import url(${origin}/a?f=1) print;\n@import "@{o}/b.less";\n@import (inline) "${origin}/c.css";`;
  const css = `@import url("${origin}/a?f=1") print;\n@import url("${origin}/b.less");\n@import url("${origin}/c.css");\na {\n  b: c;\n}\n`;
  assert.deepEqual(await compileLess(text), { css, map: undefined, files: [] });
  assert.equal(compileLessSync(text).css, css);
  await assert.rejects(compileLess(`@plugin "${origin}/p.js";`), { message: /not local/ });
  assert.deepEqual(requests, []);
});

test('both forms of the Less call give the same result and errors', async () => {
  const [text, options] = [fs.readFileSync(at('less/a.less'), 'utf8'), { filename: at('less/a.less') }];
  const compiled = compileLessSync(text, options);
  assert.deepEqual(compiled, await compileLess(text, options));
  assert.deepEqual(compiled.files, ['less/deep/b.less', 'css/plain.css'].map(at));
  assert.throws(() => compileLessSync('@import "no";', options), {
    message: /wasn't found/,
    files: [at('less/no.less')],
  });
  assert.throws(() => compileLessSync('a {', options), { filename: options.filename });
  assert.throws(() => compileLessSync('@import (multiple) "cycle";', options), { message: /limit|stack/ });
});
