'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { assertSame } = require('../support/browser.js');
const { RED, block, built, page, say, script } = require('../support/site.js');

const scriptsOf = (site) => site.requests.filter((name) => name.endsWith('.js'));

/** Each row: the files of one block, the title that they give, and how many files keep that. */
const blocks = {
  'no final semicolon, and a final comment': [
    ['var n = 1 // one', `[2].forEach(function (v) { n += v }); ${say('n')}`],
    '[3]',
    1,
  ],
  'a strict file with globals, then a sloppy one': [
    ['"use strict"; var a = 1;', `loose = 2; ${say('a + loose')}`],
    '[3]',
    2,
  ],
  'a strict file without globals among sloppy ones': [
    ['a = 1', `"use strict"; ${say('(function () { return this })()')}`, `b = 2; ${say('a + b')}`],
    '[undefined][3]',
    1,
  ],
  'strict files only': [
    ['"use strict"; var a = 1', `"use strict"; var b = ${say('(function () { return this })()')}`],
    '[undefined]',
    1,
  ],
  'a file that throws does not stop the next': [
    ['function f() { return 1 } missing(); var a = 1', say('f() + ":" + a')],
    '[1:undefined]',
    1,
  ],
  'a file that throws after its constants': [
    ['const el = null; el.focus(); function g() { return 2 }', say('g()')],
    '[2]',
    1,
  ],
  'a function declared again': [
    [`function f() { return 1 } ${say('f()')}`, `function f() { return 2 } ${say('f()')}`],
    '[1][2]',
    2,
  ],
  'a test for a constant of a later file': [
    [say('typeof later'), `const later = 1; ${say('later')}`],
    '[undefined][1]',
    2,
  ],
  'a hashbang, a byte order mark and a map comment': [
    ['var a = 1\n//# sourceMappingURL=0.js.map', `#!/usr/bin/env node\n${say('a')}`, `\uFEFF${say('"é"')}`],
    '[1][é]',
    1,
  ],
  'a script written by the file before': [
    ['document.write("<script>window.w = 5<\\/script>")', say('window.w')],
    '[5]',
    2,
  ],
  'a file that does not parse': [[say(1), 'var = ;', say(2)], '[1][2]', 3],
  'a file that reads its own tag': [[say(1), say('document.currentScript.src.includes("/1.js")')], '[1][true]', 2],
};

for (const [name, [sources, title, count]] of Object.entries(blocks)) {
  for (const minify of [true, false]) {
    test(`a block keeps its meaning with ${name} (minify: ${minify})`, async () => {
      const files = Object.fromEntries(sources.map((text, index) => [`${index}.js`, text]));
      const site = await assertSame(
        { ...files, 'index.html': page(block('js out/all.js', ...Object.keys(files).map((file) => script(file)))) },
        { minify },
      );
      assert.equal(site.title, title);
      assert.equal(scriptsOf(site).length, count);
    });
  }
}

test('defer, nomodule, inline and remote tags keep their place', async () => {
  const tags = [
    script('d.js', 'defer'),
    script('a.js'),
    '<script>window.x = 1</script>',
    script('//cdn.example.test/x.js'),
    script('a.js'),
    script('d.js', 'nomodule'),
  ];
  const site = await assertSame({
    'index.html': page(block('js all.js', ...tags)),
    'a.js': say('window.x'),
    'd.js': say('"deferred"'),
  });
  assert.equal(site.title, '[undefined][1][deferred]');
  assert.ok(scriptsOf(site).every((name) => name.startsWith('all')));
});

test('a block may share a line, and lends its attributes and search path', async () => {
  const html = `<b>a</b><!--build:js(lib) js/all.js async data-x="1"--><SCRIPT SRC=a.js></SCRIPT><!--endbuild--><i>b</i>`;
  const site = await built({ 'index.html': html, 'lib/a.js': 'a()' }, { hash: false, minify: false });
  assert.equal(site.read('index.html'), '<b>a</b><script src="js/all.js" async data-x="1"></script><i>b</i>');
  assert.equal(site.read('js/all.js'), 'a()\n');
});

test('a remove block goes with its lines, and its files need not exist', async () => {
  const site = await built({ 'index.html': `a\n  ${block('remove', script('gone.js'))}\nb` }, { minify: false });
  assert.equal(site.read('index.html'), 'a\nb');
  assert.deepEqual(site.warnings, []);
});

test('pages in any folder share one bundle', async () => {
  const files = {
    'index.html': block('js js/all.js', script('js/a.js')),
    'sub/p.html': block('js ../js/all.js', script('/js/a.js')),
    'js/a.js': 'a()',
  };
  const site = await built(files, { prune: true });
  assert.deepEqual(site.names, ['index.html', site.manifest['js/all.js'], 'sub/p.html']);
  assert.equal(site.read('sub/p.html').trim(), `<script src="../${site.manifest['js/all.js']}"></script>`);
});

test('scripts in a conditional comment are joined inside it, unminified', async () => {
  const html = block('js ie.js', `<!--[if lt IE 9]>${script('a.js')}${script('b.js')}<![endif]-->`);
  const site = await built({ 'index.html': html, 'a.js': 'var a = "a"', 'b.js': 'var b = "b"' }, { hash: false });
  assert.equal(site.read('index.html').trim(), '<!--[if lt IE 9]><script src="ie.js"></script><![endif]-->');
  assert.match(site.read('ie.js'), /var a = "a"\s+;var b = "b"/);
});

test('bundle joins neighbours only, and isolates a constant that throws', async () => {
  const files = {
    'a.js': say(1),
    'b.js': 'const v = missing.value',
    'c.js': say(3),
    'd.js': say('!!document.querySelector("p")'),
  };
  const site = await assertSame(
    { ...files, 'index.html': page(`${script('a.js')}${script('b.js')}${script('c.js')}<p>x</p>${script('d.js')}`) },
    { bundle: true },
  );
  assert.equal(site.title, '[1][3][true]');
  assert.equal(scriptsOf(site).length, 3);
});

const counter = 'let n = 0; export const next = () => ++n;';
const module_ = (src) => script(src, 'type="module"');

test('modules are bundled with their imports, names and own URL, and a lazy import stays lazy', async () => {
  const files = {
    'index.html': page(block('js out/app.js', module_('js/a.js'), module_('js/b.js'))),
    'js/a.js': `import { next } from './count.js'; import './umd.js'; class Item {} ${say('Item.name + next() + window.umd')}`,
    'js/b.js': `import { next } from '/js/count.js'; class Item {} ${say('Item.name + next()')}
      window.finished = fetch(new URL('dot.png', import.meta.url)).then(() => import('./lazy.js'));`,
    'js/umd.js': 'typeof module === "object" ? module.exports = 1 : self.umd = "umd"',
    'js/lazy.js': say('"lazy"'),
    'js/count.js': counter,
    'js/dot.png': RED,
  };
  const site = await assertSame(files, { prune: true });
  assert.equal(site.title, '[Item1umd][Item2][lazy]');
  assert.deepEqual(scriptsOf(site), ['js/lazy.js', site.manifest['out/app.js']]);
});

test('a module that another script imports still runs once', async () => {
  const inline = `<script type="module">import { next } from 'count'; import './a.js'; ${say('next()')}</script>`;
  const map = '<script type="importmap">{ "imports": { "count": "./count.js" } }</script>';
  const files = {
    'index.html': page(block('js app.js', module_('a.js')) + inline, map),
    'a.js': `import { next } from './count.js'; ${say('next()')}`,
    'count.js': counter,
  };
  const site = await assertSame(files, { hash: 'names', prune: true });
  assert.equal(site.title, '[1][2]');
  assert.deepEqual(
    site.warnings.map(({ code }) => code),
    ['not-bundled'],
  );
});

test('a file that is both a classic script and a module is left as written', async () => {
  const files = {
    'index.html': page(script('a.js')),
    'other.html': page(module_('a.js')),
    'a.js': `var shared = 1;  ${say('shared')}`,
  };
  assert.equal((await assertSame(files)).read('a.js'), files['a.js']);
});
