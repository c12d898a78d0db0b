'use strict';
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { describe, test } = require('node:test');
const vm = require('node:vm');
const ours = require('groundup-native/compat/inline-resource');
const { outside } = require('../../scripts/outside.js');
const { RED, folderWith, snapshot } = require('../support/site.js');

const installed = outside({ 'inline-resource': '0.1.7' });
const original = installed.require('inline-resource');
const dataUrl = (type, content) => `data:${type};base64,${Buffer.from(content).toString('base64')}`;
const PNG = dataUrl('image/png', RED);
const SVG = '<svg xmlns="http://www.w3.org/2000/svg">\n<!-- note -->\n<g id="a"/></svg>';

/** The original reads from the working folder. */
function inFolder(folder, work) {
  const previous = process.cwd();
  process.chdir(folder);
  try {
    return work();
  } finally {
    process.chdir(previous);
  }
}

function same(folder, options) {
  const [actual, expected] = inFolder(folder, () => [ours.inline(options), original.inline(options)]);
  assert.deepEqual(actual, expected);
  return actual;
}

/** The result for the first of `files`. */
const inlined = (files, options) =>
  ours.inline({ root: folderWith(files), files: [Object.keys(files)[0]], ...options })[0].data;

describe('gives what the original gives for its examples', () => {
  const folder = folderWith();
  fs.cpSync(installed.file('inline-resource', 'example'), path.join(folder, 'example'), { recursive: true });
  const all = { inlineAll: true, img: true, font: true, svg: true, css: true, js: { custom: true }, html: true };
  const resolver = (url, file) => ({
    path: url.replace('{%site_host%}/', ''),
    dir: file.path.includes('views') ? 'example' : '',
  });
  const settings = {
    'by marker': { js: { custom: false }, html: { custom: false } },
    'with everything': all,
    'with nothing': { inlineAll: true },
    'with images only': { inlineAll: true, img: true },
    'with sheets only': { inlineAll: true, css: true },
    'with pages only': { inlineAll: true, html: true },
    'with limits': { ...all, img: { limit: 581 }, font: { limit: 1400 }, svg: { limit: 100 } },
    'with SVG source': { ...all, svg: { useSource: true } },
    'with small SVG source': { ...all, svg: { useSource: true, limit: 160 } },
    'with compressed pages': { ...all, html: { compress: true } },
    'with a processor': { ...all, processor: { mustache: 'html' } },
    'with a resolver': { ...all, inlinePathResolver: resolver },
    'with a getter': { ...all, inlinePathGetter: (url) => url.endsWith('.css') && url },
  };
  for (const [name, options] of Object.entries(settings)) {
    test(name, (t) => {
      t.mock.method(console, 'error', () => {});
      assert.ok(same(folder, { files: ['**'], ...options }).length > 40);
    });
  }

  test('with each way to rebase', () => {
    function custom(url, from, to) {
      return [this.isLocal(url), this.resolve(url, from), this.rebase(url, from, to)].join('+');
    }
    const ignore = (url, from, to) => url.includes('icon') && from === 'example/css/a.css' && to === 'example/a.html';
    for (const rebase of [true, { absolute: true }, { ignore }, custom]) {
      same(folder, { files: ['a.html', 'svg.html', 'demo.html'], inlineAll: true, css: { rebase } });
    }
  });

  test('with each way to choose files', () => {
    const choices = [undefined, [], ['*.{tpl,etpl}'], ['example/js/?.js', /svg\.css$/], ['!*.html'], ['example/*']];
    for (const files of [...choices, [{ path: './example/a.html' }, { path: 'x.css', data: 'a{}' }]]) {
      same(folder, { files, inlineAll: true });
    }
    const fileMap = {
      './example/m.html': '<script src="m.js"></script><img src="css/icon.png">',
      'example/m.js': 'm()',
    };
    assert.equal(same(folder, { ...all, files: ['*.html'], fileMap }).length, 1);
    assert.equal(same(folderWith({ '.a.html': '', '.b/c.html': '' }), { files: ['**/*.html', '.a*'] }).length, 1);
  });

  test('and writes the same files', () => {
    for (const [output, { inline }] of Object.entries({ ours, original })) {
      inFolder(folder, () => inline({ ...all, files: ['example/*.html'], output }));
    }
    assert.deepEqual(snapshot(path.join(folder, 'ours')), snapshot(path.join(folder, 'original')));
  });
});

test('reads markers and spells tags as the original does', (t) => {
  const logged = t.mock.method(console, 'error', () => {});
  const folder = folderWith({
    'p/i.html': `<img alt='x' src='a.png?put' /><img src="/a.png?v=1&put"><img src="b.png?put=img"><img src="a.png">
      <img src="//127.0.0.1/a.png?put"><img src="gone.png?put"><embed src="s.svg?put">
      <link id="x" rel="stylesheet" media='print' href="../css/a.css?put"></link>
      <!-- <link rel="stylesheet" href="../css/a.css?put"> --><!--[if IE]><script src="a.js?put"></script><![endif]-->
      <script defer src="a.js?put" id="s">old</script><script type="text/html"><img src="a.png?put"/></script>
      <script>var t = __inline("t.tpl"); document.write('<script src="a.js?put"><\\/script>');</script>
      <div>__inline('t.tpl')</div>`,
    'p/a.png': RED,
    'p/a.js': 'a("$&");',
    'p/t.tpl': "<p class='a'>\r\n\r\n\t\\b  \n</p>\n",
    'img/b.png': RED,
    'css/a.css': `a{b:url( "../img/b.png?put" );c:image-set("x.png" 1x);filter:progid:X.Y(src='y.png')}
      @import url(b.less?put) screen and (color);`,
    'css/b.less': '@v: url(../img/b.png?put);\n.m(url(../img/b.png?put));',
  });
  same(folder, { files: ['i.html'], inlineParamName: 'put', css: { rebase: true }, html: { custom: true } });
  assert.deepEqual(
    logged.mock.calls.map((call) => call.arguments[1]),
    ['p/gone.png', 'p/gone.png'],
  );
});

test('runs hooks as the original does', () => {
  const folder = folderWith({ 'a.html': '[b.part?_inline]<script>x</script>', 'b.part': ' b ', 'c.js': 'c' });
  const [actual, expected] = [ours, original].map((inliner) => {
    function include(file) {
      const result = this.getInlineResult('b.part?_inline', { mark: '!' });
      return `${file.data} ${result.data} ${this.getRelativePath('x', 'd')} ${this.toDataURI({ path: 'a.gif', data: 'a' })}`;
    }
    const tasks = [
      { enable: false, task: () => 'off' },
      { enable: () => true, task: (file) => `${file.data};${!file.owner}` },
    ];
    inliner.registerInlineProcessor('js', 'ignored');
    inliner.registerInlineProcessor('part', {
      taskList: [
        {
          task(file) {
            return this.shout(file.data);
          },
        },
      ],
      shout(text) {
        return text.toUpperCase() + this.option.mark + this.file.size;
      },
      compress: (file, option) => file.data.trim() + option.tail,
    });
    inliner.addInlineTaskFor('html', include);
    inliner.addInlineTaskFor('js', tasks);
    const run = () =>
      inFolder(folder, () => inliner.inline({ files: ['a.html', 'c.js'], part: { compress: { tail: '.' } } }));
    const hooked = run();
    inliner.removeInlineTask('html', include);
    tasks.forEach((task) => inliner.removeInlineTask('js', task));
    return [hooked, run()];
  });
  assert.deepEqual(actual, expected);
  assert.match(actual[0][0].data, /<script>x;false<\/script> B !3\. d\/x data:image\/gif/);
  assert.equal(actual[1][1].data, 'c');
});

test('finds SVG behind a query', () => {
  const files = {
    'i.html': '<object data="a.svg?_inline">x</object><embed src="a.svg?_inline"></embed><img src="a.svg?_inline">',
    'a.svg': SVG,
  };
  assert.equal(inlined(files), files['i.html'].replaceAll('a.svg?_inline', dataUrl('image/svg+xml', SVG)));
  assert.equal(inlined(files, { svg: { useSource: true } }), SVG.repeat(3));
});

test('inlines woff2 and ico, and names with spaces', () => {
  const css = inlined({ 'a.css': 'a{b:url(a.woff2?_inline) url(a%20b.ico?_inline)}', 'a.woff2': 'x', 'a b.ico': 'y' });
  assert.equal(css, `a{b:url(${dataUrl('font/woff2', 'x')}) url(${dataUrl('image/x-icon', 'y')})}`);
});

test('finds URLs in an indented sheet', () => {
  assert.equal(
    inlined({ 'a.styl': 'a\n  background url(a.png?_inline)\n', 'a.png': RED }),
    `a\n  background url(${PNG})\n`,
  );
});

test('rebases the imports of a style element, and those that stay', () => {
  const files = {
    'i.html': '<style>@import "c/a.css?_inline";</style>',
    'c/a.css': '@import "b.css";a{b:url(x.png) url(#i)}',
  };
  assert.equal(inlined(files, { css: { rebase: true } }), '<style>@import "c/b.css";a{b:url(c/x.png) url(#i)}</style>');
});

test('replaces __inline unless custom is off', () => {
  const css = { 'a.css': 'i{color:blue}' };
  const [call, text] = ['var t = __inline("a.css?v=1");', "var t = ''\n    + 'i{color:blue}';"];
  assert.equal(inlined({ 'a.js': call, ...css }), text);
  assert.equal(inlined({ 'a.ts': `let a: b; ${call}`, ...css }), `let a: b; ${text}`);
  assert.equal(inlined({ 'a.js': `// ${call}`, ...css }), `// ${call}`);
  assert.equal(inlined({ 'a.js': call, ...css }, { js: { custom: false } }), call);
  const page = { 'a.html': `<script>${call}</script>`, ...css };
  for (const options of [{}, { js: false }, { html: false }])
    assert.equal(inlined(page, options), `<script>${text}</script>`);
  for (const type of ['js', 'html']) assert.equal(inlined(page, { [type]: { custom: false } }), page['a.html']);
  assert.equal(inlined({ 'a.html': `<img src="__inline('a.png')">`, 'a.png': RED }), `<img src="${PNG}">`);
});

test('inlined code cannot end its element', () => {
  const html = inlined({
    'i.html': '<script src="a.js?_inline"></script><link rel=stylesheet href=a.css?_inline>',
    'a.js': 'a("</script>")',
    'a.css': 'a{content:"</style>"}',
  });
  assert.deepEqual(html.match(/<\/\w+>/g), ['</script>', '</style>']);
});

test('document.write keeps its meaning', () => {
  const write = `document.write('<script src="b.js?_inline"></script>')`;
  const outcome = (code) => {
    const log = [];
    vm.runInNewContext(inlined({ 'a.js': code, 'b.js': 'log(1); log(2) // end' }), {
      log: (value) => log.push(value),
      document: { write: (markup) => log.push(markup) },
    });
    return log;
  };
  assert.deepEqual(outcome(`${write}; log(3)`), [1, 2, 3]);
  assert.deepEqual(outcome(`true || ${write}; if (false)\n  ${write};`), []);
  assert.deepEqual(outcome(write.replace('<script', '<hr><script')), ['<hr><script>log(1); log(2) // end</script>']);
});

test('compresses inlined files only', () => {
  const files = {
    'i.html': `<style>a { b: c }</style><link rel="stylesheet" href="a.css"><img src="a.svg"><link rel="import" href="p.html">
      <script src="a.js"></script><script src="a.min.js"></script><script src="bad.js"></script>`,
    'a.css': 'd { e: f }',
    'a.svg': SVG,
    'p.html': '<p\n id="a">\n  two\n  words\n</p>\n<pre>\n a\n</pre>',
    'a.js': 'f( 1 )',
    'a.min.js': 'g( 2 )',
    'bad.js': 'var = ;',
  };
  const on = { compress: true };
  const types = { img: true, css: on, js: { compress: {} }, html: on, svg: { ...on, useSource: true } };
  const html = inlined(files, { inlineAll: true, ignoreCompressFiles: ['*.min.js'], ...types });
  assert.match(html, /^<style>a \{ b: c \}<\/style><style>d\{e:f\}<\/style><svg /);
  assert.doesNotMatch(html, /note/);
  assert.match(html, /<p id="a">two words<\/p><pre>\n a\n<\/pre>\n/);
  assert.match(html, /<script>f\(1\);?<\/script><script>g\( 2 \)<\/script><script>var = ;<\/script>$/);
  assert.equal(inlined({ 'i.html': '<img src="a.svg?_inline">', 'a.svg': '<svg <' }, types), '<svg <');
});

test('keeps the encoding of a page, and drops the mark of an inlined file', () => {
  const legacy = (tag) => Buffer.from(`<meta charset="windows-1252">\xe9${tag}`, 'latin1');
  const link = '<link rel="stylesheet" href="a.css?_inline">';
  const root = folderWith({ 'a.html': legacy(link), 'b.html': `\uFEFF${link}`, 'a.css': '\uFEFFa{}' });
  const [, marked] = ours.inline(Object.freeze({ root, files: ['*.html'], output: 'out' }));
  assert.deepEqual(fs.readFileSync(path.join(root, 'out/a.html')), legacy('<style>a{}</style>'));
  assert.equal(fs.readFileSync(path.join(root, 'out/b.html'), 'utf8'), '\uFEFF<style>a{}</style>');
  assert.equal(marked.data, '\uFEFF<style>a{}</style>');
});

test('a cycle is an error that names its files', () => {
  const files = { 'a.css': '@import "b.css?_inline";', 'b.css': '@import "a.css?_inline";' };
  assert.throws(() => inlined(files), { code: 'cycle', message: /a\.css -> .*b\.css -> .*a\.css/ });
});

test('calls nest, and what a hook throws comes out', () => {
  const files = { 'i.html': '<img src="x"><img src="x">', 'a.png': RED };
  const inlinePathResolver = () => inlined({ 'name.html': 'a.png?_inline' });
  assert.equal(inlined(files, { inlinePathResolver }), `<img src="${PNG}">`.repeat(2));
  assert.throws(() => inlined(files, { inlinePathResolver: () => assert.fail('from the hook') }), /from the hook/);
});

test('can be imported by name', async () => {
  const imported = await import('groundup-native/compat/inline-resource');
  for (const name of Object.keys(original)) assert.equal(typeof imported[name], 'function');
});

test('links in a client template are inlined, and those in code or JSON stay', () => {
  const links = "<link rel='import' href='part.tpl?_inline'><link rel='stylesheet' href='a.css?_inline'>";
  const parts = { 'part.tpl': '<p>\n"a"</p>', 'a.css': 'a{b:c}' };
  const folder = folderWith({ 'i.html': `<script type="text/template">${links}</script>`, ...parts });
  const [{ data }] = same(folder, { files: ['i.html'] });
  assert.equal(data, '<script type="text/template"><p>\n"a"</p><style>a{b:c}</style></script>');
  const strings = `<script>x = "${links}"</script><script type="application/json">"${links}"</script>`;
  assert.equal(inlined({ 'i.html': strings, ...parts }), strings);
});
