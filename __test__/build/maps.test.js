'use strict';
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { pathToFileURL } = require('node:url');
const { build, watch } = require('groundup-native');
const { outside } = require('../../scripts/outside.js');
const { visit } = require('../support/browser.js');
const { RED, cli, folderWith, listing, page, say, script, snapshot, write } = require('../support/site.js');

const part = (href) => `<link rel="import" href="${href}" data-replace="true" />`;

function project(files, entries) {
  const [source, target] = [folderWith(files), folderWith()];
  const read = (name) => fs.readFileSync(path.join(target, name), 'utf8');
  return { source, target, read, map: { source, target, entries } };
}

async function made(files, entries) {
  const site = project(files, entries);
  return { ...site, ...(await build(site.map)) };
}

const sheetOf = async (files, source = 'a.less') => (await made(files, { 'o.css': source })).read('o.css');

async function failureOf(files, entries) {
  const error = await made(files, entries).then(assert.fail, (thrown) => thrown);
  return [error.code, path.basename(error.file), error.line, error.column];
}

test('a map with every kind of entry builds a working site', async () => {
  const { target, read, files } = await made(
    {
      'index.html': page(part('parts/nav.html') + script('js/app.js'), '<link rel="stylesheet" href="app.css">'),
      'parts/nav.html': '<nav>  menu  </nav><!-- note --><img src="img/red.png">',
      'app.js': `import { twice } from './lib/maths';\n${say('twice(require("./lib/old.js").n)')}`,
      'lib/maths.js': 'export const twice = (n) => n * 2;\nexport const unused = "never";',
      'lib/old.js': 'exports.n = 21;',
      'colours.less': '@ink: blue; // no line end',
      'app.less': 'nav { color: @ink; user-select: none }',
      'pictures/red.png': RED,
      'robots.in': 'User-agent: *',
    },
    {
      '*': 'robots.in',
      'index.html': 'index.html',
      'js/app.js': { source: 'app.js', format: 'iife' },
      'app.css': ['colours.less', 'app.less'],
      'img/': 'pictures',
      'robots.txt': 'robots.in',
    },
  );
  assert.deepEqual(listing(target), ['app.css', 'img/red.png', 'index.html', 'js/app.js', 'robots.txt']);
  assert.deepEqual(files.map((file) => file.path).sort(), listing(target));
  assert.match(read('app.css'), /^nav\{color:#00f;-webkit-user-select:none;/);
  assert.doesNotMatch(read('js/app.js') + read('index.html'), /never|note/);
  const { title, text, missing, errors } = await visit(target);
  assert.deepEqual([title, text.trim(), missing, errors], ['[42]', 'menu', [], []]);
});

const library = {
  'main.js': `import { base } from './base.js';\nimport { step } from './step.js';
    export const total = (longParameter) => ({ ...{ sum: base + step + longParameter ** 2 } }).sum;`,
  'step.js': 'export const step = 10;',
};
const bundled = (name, options) => made(library, { [name]: { source: 'main.js', external: './base.js', ...options } });
const asGlobal = { globals: { './base.js': 'Base' }, name: 'Maths' };

async function inChromium(target) {
  const body = `<script>var Base = { base: 100 }</script>${script('out.js')}<script>${say('Maths.total(3)')}</script>`;
  write(target, { 'index.html': page(body) });
  const { title, errors } = await visit(target);
  assert.deepEqual([title, errors], ['[119]', []]);
}

function inRequire(target) {
  write(target, { 'base.js': 'exports.base = 100;' });
  assert.equal(require(path.join(target, 'out.js')).total(3), 119);
}

async function inRequirejs(target) {
  write(target, { 'base.js': 'define({ base: 100 });' });
  const loader = outside({ requirejs: '2.3.7' }).require('requirejs');
  const load = loader.config({ context: target, baseUrl: target, map: { '*': { 'base.js': 'base' } } });
  const { total } = await new Promise((resolve, reject) => load(['out'], resolve, reject));
  assert.equal(total(3), 119);
}

for (const minify of [true, false]) {
  test(`cjs runs under require (minify: ${minify})`, async () => {
    const { target, read } = await bundled('out.js', { minify });
    inRequire(target);
    assert.equal(read('out.js').includes('longParameter'), !minify);
    assert.equal(require(path.join(target, 'out.js')).__esModule, true);
  });

  test(`es runs under import (minify: ${minify})`, async () => {
    const { target } = await bundled('out.js', { format: 'es', minify });
    write(target, { 'package.json': '{ "type": "module" }', 'base.js': 'export const base = 100;' });
    assert.equal((await import(pathToFileURL(path.join(target, 'out.js')))).total(3), 119);
  });

  test(`amd runs under RequireJS (minify: ${minify})`, async () => {
    await inRequirejs((await bundled('out.js', { format: 'amd', minify })).target);
  });

  test(`iife runs in Chromium (minify: ${minify})`, async () => {
    await inChromium((await bundled('out.js', { format: 'iife', minify, ...asGlobal })).target);
  });

  test(`umd runs in all three of its hosts (minify: ${minify})`, async () => {
    const { target } = await bundled('out.js', { format: 'umd', minify, ...asGlobal });
    await inChromium(target);
    inRequire(target);
    await inRequirejs(target);
  });
}

test("Bootstrap 3's Less source looks like its published sheet", async () => {
  const bootstrap = outside({ bootstrap: '3.4.1' }).file('bootstrap');
  const body = `<nav class="navbar navbar-default"><a class="navbar-brand">Brand</a></nav><div class="container">
    <div class="row"><p class="col-xs-4 alert alert-info">a</p><h1 class="col-sm-8">b <small>c</small></h1></div>
    <button class="btn btn-primary btn-lg">d</button><table class="table table-striped"><tr><td>e</table></div>`;
  const target = folderWith({
    'ours.html': page(body, '<link rel="stylesheet" href="ours.css">'),
    'theirs.html': page(body, '<link rel="stylesheet" href="theirs.css">'),
    'theirs.css': fs.readFileSync(path.join(bootstrap, 'dist/css/bootstrap.css')),
  });
  const { warnings } = await build({ source: bootstrap, target, entries: { 'ours.css': 'less/bootstrap.less' } });
  assert.deepEqual(warnings, []);
  const [ours, theirs] = await Promise.all([visit(target, 'ours.html'), visit(target, 'theirs.html')]);
  assert.deepEqual(ours.elements, theirs.elements);
  assert.ok(ours.picture.equals(theirs.picture));
});

test('an output that would overwrite an input is refused, and nothing is written', async () => {
  const source = folderWith({
    'a.js': 'import "./b.js"',
    'b.js': 'b(1)',
    'a.less': '@import "b.css";',
    'b.css': 'a{b:c}',
  });
  const before = snapshot(source);
  for (const entries of [{ 'a.js': 'a.js' }, { 'x.js': 'b.js', 'b.js': 'a.js' }, { 'b.css': 'a.less' }]) {
    await assert.rejects(build({ source, target: source, entries }), /would be overwritten/);
    assert.deepEqual(snapshot(source), before);
  }
});

test('an unknown key is refused by name', async () => {
  await assert.rejects(build({ entries: { 'a.js': { source: 'a.js', fromat: 'es' } } }), /Did you mean .*format/);
});

test('Less divides outside brackets, but not between grid lines', async () => {
  const css = await sheetOf({ 'a.less': '@w: 10px; @n: 3; a { width: @w/2 } b { grid-column: 1 / @n }' });
  assert.equal(css, 'a{width:5px}b{grid-column:1/3}');
});

test('the slashes of CSS stay, also when they come from a mixin', async () => {
  for (const [written, expected] of [
    ['border-radius: 50% / 10%', 'border-radius:50%/10%'],
    ['border-radius: @r/2', 'border-radius:4px'],
    ['border-radius: (@r / 2px)', 'border-radius:4px'],
    ['background: url(a) 0 0/@r 9px', 'background:url(a) 0 0/8px 9px'],
    ['border-image: url(a) 30 / 2', 'border-image:url(a) 30/2'],
    ['color: rgb(0 0 0 / 50%)', 'color:rgba(0,0,0,.5)'],
    ['color: rgb(var(--ink)/50%)', 'color:rgb(var(--ink)/50%)'],
    ['color: rgb(100/2, 0, 0)', 'color:#320000'],
    ['grid-area: 1 / 2 / 3', 'grid-area:1/2/3'],
  ]) {
    const css = await sheetOf({ 'a.less': `@r: 8px; .m() { ${written}; } a { ${written}; } b { .m(); }` });
    assert.equal(css, `a,b{${expected}}`);
  }
});

test('a source that starts with a slash is in the working folder, or else absolute', () => {
  const far = path.join(folderWith({ 'b.txt': 'far' }), 'b.txt');
  const map = { target: 'out', entries: { a: '/lib/a.txt', b: far } };
  const cwd = folderWith({ 'lib/a.txt': 'near', 'map.json': JSON.stringify(map) });
  assert.equal(cli(['build', 'map.json'], { cwd }).status, 0);
  assert.deepEqual(snapshot(path.join(cwd, 'out')), { a: 'near', b: 'far' });
});

test('imports that are left to Less start from the file that holds them', async () => {
  const css = await sheetOf({
    'a.less': '/*\n@import "commented";\n*/\n// it\'s\n@import "sub/b.less"; z { top: 0 }',
    'tools.less': '.ink { color: red }',
    'sub/b.less':
      '@import (reference) "tools";\n@import (optional) "absent";\nb {\n  @import "inner";\n  .ink; } // end',
    'sub/tools.less': '.ink { color: blue }',
    'sub/inner.less': 'i { left: 0 }',
  });
  assert.equal(css, 'b{color:#00f}b i{left:0}z{top:0}');
});

test('a failure in a sheet names its own file and line', async () => {
  const files = { 'first.less': 'a {\r\n  top: 0;\r\n}', 'a.less': 'p { top: 0 }\r\n@import "b";\r\nq { top: @late }' };
  const entries = { 'o.css': ['first.less', 'a.less'] };
  for (const [more, expected] of [
    [{}, ['missing-file', 'a.less', 2, 1]],
    [{ 'b.less': '\n\nb { top: @none }\n@late: 0;' }, ['syntax', 'b.less', 3, 10]],
    [{ 'b.less': '\n\n\n\n' }, ['syntax', 'a.less', 3, 10]],
    [{ 'b.less': '\n  @import "none";' }, ['missing-file', 'b.less', 2, 3]],
    [{ 'b.less': '@late: 0;\n  @import "c";', 'c.less': '\nc { top: @none }' }, ['syntax', 'c.less', 2, 10]],
  ])
    assert.deepEqual(await failureOf({ ...files, ...more }, entries), expected);
});

test('groundup build takes several maps, and fails for one that is absent or broken (D1)', () => {
  const cwd = folderWith({
    'maps/one.json': JSON.stringify({ ductTape: { source: 'src', target: 'out', entries: { 'a.js': 'a.js' } } }),
    'two.json': JSON.stringify({ target: 'out/', entries: { 'b.txt': 'src/a.js' } }),
    'bad.json': JSON.stringify({ entries: { 'out/c.js': 'src/bad.js' } }),
    'src/a.js': 'a( 1 )',
    'src/bad.js': '\nlet = = 1',
  });
  assert.equal(cli(['build', 'maps/one.json', 'two.json'], { cwd }).status, 0);
  assert.equal(cli(['build', 'absent.json'], { cwd }).status, 1);
  const { status, stderr } = cli(['build', 'bad.json'], { cwd });
  assert.deepEqual([status, listing(path.join(cwd, 'out'))], [1, ['a.js', 'b.txt']]);
  assert.match(stderr, /src\/bad\.js:2:/);
});

test('absolute folders are honoured (D2)', async () => {
  const { target } = await made({ 'a.txt': 'a' }, { 'b.txt': 'a.txt' });
  assert.deepEqual(snapshot(target), { 'b.txt': 'a' });
});

test('a file is inlined each time that it is imported, and a cycle is cut in a sheet and an error in a page (D3)', async () => {
  const twice = { 'a.less': '@import "b.less" print;\n@import "b.less" screen;', 'b.less': 'b { top: 0 }' };
  assert.equal(await sheetOf(twice), '@media print{b{top:0}}@media screen{b{top:0}}');
  const { read } = await made({ 'a.html': part('b.html').repeat(2), 'b.html': '<b>b</b>' }, { 'o.html': 'a.html' });
  assert.equal(read('o.html'), '<b>b</b><b>b</b>');
  const sheets = { 'a.less': '@import "b";\na { top: 0 }', 'b.less': '@import "./a.less";\nb { left: 0 }' };
  assert.equal(await sheetOf(sheets), 'b{left:0}a{top:0}');
  assert.equal((await failureOf({ 'a.html': part('a.html') }, { 'o.html': 'a.html' }))[0], 'cycle');
});

test('imported text goes in literally, and imports may share a line (D4)', async () => {
  assert.equal(await sheetOf({ 'a.less': '@import "b";', 'b.less': 'b { content: "$& $1" }' }), 'b{content:"$& $1"}');
  const files = {
    'a.html': `${part('b.html')}|<link data-replace=true href=c.html rel=import>`,
    'b.html': '$&',
    'c.html': "$'",
  };
  assert.equal((await made(files, { 'o.html': 'a.html' })).read('o.html'), "$&|$'");
});

test('a remote import stays, a media list wraps, and .less is tried (D5)', async () => {
  const css = await sheetOf({
    'a.less': '@import "http://127.0.0.1:1/font?family=A";\n@import url("b") print;',
    'b.less': 'b { top: 0 }',
  });
  assert.equal(css, '@import url("http://127.0.0.1:1/font?family=A");@media print{b{top:0}}');
});

test('es stays a module, a bundle with exports has a name, and new syntax is lowered (D6)', async () => {
  const { read } = await made(
    { 'a.js': 'export const copy = (from) => ({ ...from, n: from?.n ?? 1 });' },
    { 'es.js': { source: 'a.js', format: 'es' }, 'my-lib.js': { source: 'a.js', format: 'iife' } },
  );
  assert.match(read('es.js'), /export\s*\{/);
  assert.doesNotMatch(read('my-lib.js'), /\{\.\.\.|\?\.|\?\?/);
  assert.deepEqual(new Function(`${read('my-lib.js')}; return myLib`)().copy({ a: 0 }), { a: 0, n: 1 });
});

test('a folder is copied whole, and a static entry takes globs and { source } (D7)', async () => {
  const { target } = await made(
    { 'd/.htaccess': '', 'd/sub/CNAME': '', 'a.txt': '', 'b.md': '' },
    { 'all/': 'd', 'text/': '*.txt', 'docs/': { source: ['b.md'] } },
  );
  assert.deepEqual(listing(target), ['all/.htaccess', 'all/sub/CNAME', 'docs/b.md', 'text/a.txt']);
});

/** Resolves to a function that makes a change, and resolves to the next result or error. */
async function watching(context, input) {
  let heard = () => {};
  const watcher = watch(input)
    .on('build', (result) => heard(result))
    .on('error', (error) => heard(error));
  context.after(() => watcher.close());
  await watcher;
  return (change) => new Promise((resolve) => ((heard = resolve), change()));
}

test('watch rebuilds a whole entry, and follows imports that come later (D8)', async (context) => {
  const { source, map, read } = project(
    { 'a.js': 'a(1)', 'b.js': 'b(1)', 'lib/c.js': 'c(1)', 'a.less': 'a { top: 0 }' },
    { 'o.js': ['a.js', 'b.js'], 'o.css': 'a.less' },
  );
  const after = await watching(context, map);
  const { files } = await after(() => write(source, { 'b.js': 'import "./lib/c"; b(2)' }));
  assert.deepEqual(
    files.map((file) => file.path),
    ['o.js'],
  );
  await after(() => write(source, { 'lib/c.js': 'c(2)' }));
  assert.deepEqual(read('o.js').match(/\w\(\d\)/g), ['a(1)', 'c(2)', 'b(2)']);
});

test('watch keeps the last good output, and sees a missing import come', async (context) => {
  const { source, map, read } = project({ 'in/a.less': 'a { top: 0 }', 'far/.keep': '' }, { 'o.css': 'a.less' });
  const after = await watching(context, { ...map, source: path.join(source, 'in') });
  const error = await after(() => write(source, { 'in/a.less': '@import "../far/b";' }));
  assert.deepEqual([error.code, read('o.css')], ['missing-file', 'a{top:0}']);
  await after(() => write(source, { 'far/b.less': 'b { top: 0 }' }));
  assert.equal(read('o.css'), 'b{top:0}');
});

test('watch follows static files and the map itself', async (context) => {
  const { source, target, map } = project({ 'd/a': '1', 'one.txt': '1' }, { 'd/': 'd', 'one.txt': 'one.txt' });
  const file = path.join(folderWith({ 'map.json': JSON.stringify(map) }), 'map.json');
  const after = await watching(context, file);
  await after(() => write(source, { 'd/b': '2' }));
  assert.deepEqual((await after(() => fs.rmSync(path.join(source, 'one.txt')))).removed, ['one.txt']);
  await after(() => fs.writeFileSync(file, JSON.stringify({ ...map, entries: { c: 'd/a' } })));
  assert.deepEqual(snapshot(target), { c: '1', 'd/a': '1', 'd/b': '2' });
});

test('watch sees a file come that a require or an import would now mean', async (context) => {
  const files = { 'a.js': 'import "./lib"; require("./late")', 'lib/index.js': 'index(1)' };
  const { source, map, read } = project(files, { 'o.js': 'a.js' });
  const after = await watching(context, map);
  await after(() => write(source, { 'late.js': 'late(1)' }));
  await after(() => write(source, { 'lib.js': 'file(1)' }));
  assert.deepEqual(
    read('o.js')
      .match(/\w+(?=\(1\))/g)
      .sort(),
    ['file', 'late'],
  );
});

test('watch lets a static folder and a file take each other’s name', async (context) => {
  const { source, target, map } = project({ 'd/x/deep/a': '1', 'd/keep': '1' }, { 'd/': 'd' });
  const after = await watching(context, map);
  const replace = (files) => () => {
    fs.rmSync(path.join(source, 'd/x'), { recursive: true });
    write(source, files);
  };
  assert.deepEqual((await after(replace({ 'd/x': '2' }))).removed, ['d/x/deep/a']);
  assert.deepEqual((await after(replace({ 'd/x/b': '3' }))).removed, ['d/x']);
  assert.deepEqual(snapshot(target), { 'd/keep': '1', 'd/x/b': '3' });
});

test('watch tells of what it built while another entry was broken, and fills an emptied target', async (context) => {
  const { source, target, map } = project({ 'a.js': 'a(1)', b: '1', c: '1' }, { 'o.js': 'a.js', b: 'b', c: 'c' });
  const after = await watching(context, map);
  await after(() => write(source, { 'a.js': 'a(' }));
  await after(() => write(source, { b: '2' }));
  const { files } = await after(() => write(source, { 'a.js': 'a(2)' }));
  assert.deepEqual(
    files.map((file) => file.path),
    ['o.js', 'b'],
  );
  fs.rmSync(target, { recursive: true });
  await after(() => write(source, { b: '3' }));
  assert.deepEqual(listing(target), ['b', 'c', 'o.js']);
});

test('a failure rejects, and leaves the target as it was (D9)', async () => {
  const { target, map } = project({ 'good.js': 'a(1)', 'bad.js': 'let = = 1', 'bad.less': 'a { top: @none }' });
  write(target, { 'o.js': 'old' });
  for (const broken of [{ 'b.js': 'bad.js' }, { 'b.js': 'absent.js' }, { 'b.css': 'bad.less' }, { 'b/': 'absent' }]) {
    await assert.rejects(build({ ...map, entries: { 'o.js': 'good.js', ...broken } }), { name: 'GroundupError' });
    assert.deepEqual(snapshot(target), { 'o.js': 'old' });
  }
});

test('an import in a client template is replaced, unless it would end the template', async () => {
  const template = (inner) => `<script type=text/template>${inner}${part('{{name}}.html')}</script>`;
  const files = { 'a.html': template(part('b.html')), 'b.html': '<b>b</b>' };
  const entries = { 'o.html': 'a.html' };
  assert.equal((await made(files, entries)).read('o.html'), template('<b>b</b>'));
  await assert.rejects(made({ ...files, 'b.html': script('c.js') }, entries), { code: 'syntax', line: 1 });
});
