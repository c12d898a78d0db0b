'use strict';
const assert = require('node:assert/strict');
const { createHash } = require('node:crypto');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { build, watch } = require('groundup-native');
const { projectWith, runNode } = require('../support/hosts.js');
const { BLUE, RED, block, chooser, folderWith, script, sheet, snapshot, write } = require('../support/site.js');

const site = {
  'a.html': `${block('js all.js', script('a.js'), script('b.js'))}<a href="b.html">b</a><inline src="parts/nav.txt"/>`,
  'b.html': sheet('css/main.css'),
  'c.html': `<script glob src="plugins/*.js"></script>${sheet('theme.less')}`,
  'a.js': 'a(1)',
  'b.js': 'b(1)',
  'css/main.css': 'p { background: url(../red.png) }',
  'theme.less': '@import "colours"; p { color: @ink }',
  'colours.less': '@ink: red;',
  'parts/nav.txt': 'nav',
  'plugins/one.js': 'one()',
  'red.png': RED,
};

async function watching(context, files = site, options = {}) {
  const [source, target] = [folderWith(files), path.join(folderWith(), 'dist')];
  let heard = () => {};
  const watcher = watch({ source, target, ...options });
  watcher.on('build', (result) => heard(result)).on('error', (error) => heard(error));
  context.after(() => watcher.close());
  await watcher;
  const fresh = async () => {
    const folder = folderWith();
    await build({ source, target: folder, ...options });
    return snapshot(folder);
  };
  return {
    source,
    target,
    read: (name) => fs.readFileSync(path.join(target, name), 'utf8'),
    outputs: () => snapshot(target),
    /** Makes a change, and resolves to the next result or error. */
    after(change) {
      const next = new Promise((resolve) => (heard = resolve));
      if (typeof change === 'function') change((name) => path.join(source, name));
      else write(source, change);
      return next;
    },
    fresh,
    assertFresh: async () => assert.deepEqual(snapshot(target), await fresh()),
  };
}

const pagesIn = ({ files }) => files.map((file) => file.path).filter((name) => name.endsWith('.html'));

test('a change rebuilds only what depends on it, and gives what a fresh build gives', async (context) => {
  const { after, assertFresh } = await watching(context, site, { manifest: 'rev.json' });
  for (const [change, pages] of [
    [{ 'b.html': `<p>new</p>${sheet('css/main.css')}` }, ['b.html']],
    [{ 'b.js': 'b(2)' }, ['a.html']],
    [{ 'red.png': BLUE }, ['b.html']],
    [{ 'parts/nav.txt': 'other' }, ['a.html']],
    [{ 'colours.less': '@ink: blue;' }, ['c.html']],
    [{ 'plugins/two.js': 'two()' }, ['c.html']],
    [{ 'notes.txt': 'copied' }, []],
  ]) {
    assert.deepEqual(pagesIn(await after(change)), pages, Object.keys(change)[0]);
    await assertFresh();
  }
});

test('it follows a new import, a file that was missing, and a new folder', async (context) => {
  const { after, read, assertFresh } = await watching(context);
  const { warnings } = await after({ 'css/main.css': '@import "deep/er/new.css";' });
  assert.equal(warnings[0].code, 'missing-file');
  assert.deepEqual(pagesIn(await after({ 'css/deep/er/new.css': 'i { top : 0 }' })), ['b.html']);
  await after({ 'css/deep/er/new.css': 'b { top : 0 }' });
  assert.equal(read('css/deep/er/new.css'), 'b{top:0}');
  await assertFresh();
});

test('a deleted file or folder takes its outputs with it', async (context) => {
  const { after, assertFresh } = await watching(context);
  assert.deepEqual((await after((at) => fs.rmSync(at('b.html')))).removed, ['b.html']);
  await after((at) => fs.renameSync(at('css'), at('styles')));
  await after((at) => fs.rmSync(at('plugins'), { recursive: true }));
  await assertFresh();
});

test('an editor may save by renaming, again and again', async (context) => {
  const { after, read } = await watching(context);
  for (const word of ['one', 'two', 'three']) {
    await after((at) => {
      fs.renameSync(at('parts/nav.txt'), at('parts/nav.txt~'));
      fs.writeFileSync(at('parts/.new'), word);
      fs.renameSync(at('parts/.new'), at('parts/nav.txt'));
      fs.rmSync(at('parts/nav.txt~'));
    });
    assert.ok(read('a.html').endsWith(word));
  }
});

for (const [name, broken, code, line] of [
  ['a.js', '\nfunction (', 'syntax', 2],
  ['css/main.css', '\np { color: "', 'syntax', 2],
  ['colours.less', '\n@ink: @none;', 'syntax', 2],
  ['parts/nav.txt', '\n<!-- build:js x.js -->', 'unclosed-block', 2],
]) {
  test(`a broken ${name} keeps the last good output, and the next save recovers`, async (context) => {
    const { after, outputs, assertFresh } = await watching(context);
    const good = outputs();
    const error = await after({ [name]: broken });
    assert.deepEqual([error.code, path.basename(error.file), error.line], [code, path.basename(name), line]);
    assert.equal((await after({ 'b.js': 'b(3)' })).code, code);
    assert.deepEqual(outputs(), good);
    assert.deepEqual((await after({ [name]: site[name] })).warnings, []);
    await assertFresh();
  });
}

test('a first build that fails is an event, and wrong options are a rejection', async (context) => {
  const { after, assertFresh } = await watching(context, { 'a.html': script('a.js', 'inline') });
  await after({ 'a.js': 'a()' });
  await assertFresh();
  await assert.rejects(watch({ sorce: '.' }), { code: 'unknown-option' });
});

test('a report is refused by name', async () => {
  const options = { source: folderWith(site), target: folderWith(), report: true };
  await assert.rejects(watch(options), { code: 'invalid-option', message: /"report"/ });
});

test('the next change fills a target that was deleted', async (context) => {
  const { target, after, assertFresh } = await watching(context);
  fs.rmSync(target, { recursive: true });
  await after({ 'b.js': 'b(2)' });
  await assertFresh();
});

test('random edits always end in what a fresh build gives', async (context) => {
  const { after, assertFresh } = await watching(context, site, { bundle: true });
  const { pick } = chooser(5);
  const edits = [
    (n) => ({ 'a.js': `a(${n})` }),
    (n) => ({ 'b.js': `b(${n})`, 'a.js': `c(${n})` }),
    (n) => ({ 'css/main.css': `p { background: url(../red.png); top: ${n}px }` }),
    (n) => ({ 'red.png': Buffer.concat([RED, Buffer.from([n])]) }),
    (n) => ({ [`new${n}.html`]: sheet('css/main.css') + script('b.js') }),
    (n) => ({ 'colours.less': `@ink: #00${10 + n}00;` }),
  ];
  for (let step = 0; step < 20; step += 1) {
    await after(pick(edits)(step));
    await assertFresh();
  }
});

test('close() lets Node exit', async () => {
  const program = `require('groundup-native').watch().then((watcher) => watcher.close()).then(() => console.log('closed'))`;
  assert.deepEqual(await runNode(['-e', program], { cwd: projectWith({ 'src/a.html': '' }) }), {
    status: 0,
    output: 'closed\n',
  });
});

test('groundup watch follows its config file', async (context) => {
  const cwd = folderWith({ 'src/a.html': '<p>  x', 'groundup.config.js': 'module.exports = { minify: false }' });
  const child = require('node:child_process').spawn(
    process.execPath,
    [require.resolve('../../bin/groundup.js'), 'watch', '--json'],
    { cwd },
  );
  context.after(() => child.kill());
  const lines = require('node:readline').createInterface(child.stdout)[Symbol.asyncIterator]();
  const next = async () => JSON.parse((await lines.next()).value);
  assert.equal((await next()).files[0].size, 6);
  write(cwd, { 'groundup.config.js': 'module.exports = { minfy: true }' });
  assert.equal((await next()).error.code, 'unknown-option');
  write(cwd, { 'groundup.config.js': 'module.exports = { minify: true }' });
  assert.equal((await next()).files[0].size, 5);
});

test('a changed config takes away what it no longer makes, and its report is left to build', async (context) => {
  const config = (options) => ({ 'groundup.config.json': JSON.stringify({ report: true, ...options }) });
  const cwd = folderWith({ 'src/a.html': '', 'src/drafts/b.html': '', 'dist/foreign.txt': '', ...config() });
  const child = require('node:child_process').spawn(
    process.execPath,
    [require.resolve('../../bin/groundup.js'), 'watch', '--json'],
    { cwd },
  );
  context.after(() => child.kill());
  const lines = require('node:readline').createInterface(child.stdout)[Symbol.asyncIterator]();
  await lines.next();
  write(cwd, config({ exclude: 'drafts' }));
  assert.deepEqual(JSON.parse((await lines.next()).value).removed, ['drafts/b.html']);
  assert.deepEqual(fs.readdirSync(path.join(cwd, 'dist')).sort(), ['a.html', 'foreign.txt']);
  fs.rmSync(path.join(cwd, 'groundup.config.json'));
  assert.ok(JSON.parse((await lines.next()).value).files.some((file) => file.path === 'drafts/b.html'));
});

test('a file and a folder may swap names', async (context) => {
  const { after, outputs } = await watching(context, { 'a.html': '', f: 'file' });
  const swap = (files) => (at) => {
    fs.rmSync(at('f'), { recursive: true });
    write(at('.'), files);
  };
  for (const files of [{ 'f/k': 'inside' }, { f: 'again' }]) {
    await after(swap(files));
    assert.deepEqual(outputs(), { 'a.html': '', ...files });
  }
});

test('pins are followed as they come and go', async (context) => {
  const digest = `sha256-${createHash('sha256').update('var  inline').digest('base64')}`;
  const files = {
    'a.html': `${script('a.js')}${sheet('s.css')}<script>var  inline</script>`,
    'b.html': `<!doctype html>${script('a.js')}<p>b  b</p>`,
    'c.html': '<p>c</p>',
    's.css': 'p { background: url(red.png) }',
    'a.js': 'function f(long) { return long }',
    'sw.js': '',
    'red.png': RED,
  };
  const site = await watching(context, files);
  const { files: made } = await site.after({ 'sw.js': 'store("a.js")' });
  assert.deepEqual(
    made.map((file) => file.path),
    ['a.html', 'a.js', 'b.html', 's.css', 'sw.js'],
  );
  assert.match(site.read('b.html'), /src=a\.js>/);
  for (const change of [
    { 'sw.js': 'store("b.js")' },
    { 'c.html': '<img src="red.png">' },
    { 'list.json': `["${createHash('md5').update(files['b.html']).digest('hex')}", "b.html"]` },
    (at) => fs.rmSync(at('list.json')),
    { _headers: digest },
    { 'a.js': 'function f(long) { hydrate(long) }' },
    { 'sw.js': String.raw`/^function[^(]*\(([^)]*)\)/.exec(f)` },
    { 'c.html': '<p>c</p>', _headers: '', 'a.js': files['a.js'], 'sw.js': '' },
  ]) {
    await site.after(change);
    await site.assertFresh();
  }
});

test('a whole rebuild says what a fresh build would', async (context) => {
  const files = {
    'a.html': `${sheet('a.less')}${script('bad.js')}<img src="a.svg">`,
    'a.less': '@import "ink"; p { color: @ink }',
    'ink.less': '@ink: red;',
    'bad.js': 'if (',
    'a.svg': '<svg><image href="red.png"/></svg>',
    'red.png': RED,
  };
  const { source, after } = await watching(context, files, { prune: true });
  const rebuilt = await after((at) => fs.rmSync(at('red.png')));
  const fresh = await build({ source, target: folderWith(), prune: true });
  assert.deepEqual([rebuilt.warnings, rebuilt.pruned], [fresh.warnings, fresh.pruned]);
  assert.deepEqual([rebuilt.warnings.map(({ code }) => code), rebuilt.pruned], [['syntax'], []]);
});

test('a rebuild with clean spares a file of the target that Less imports', async (context) => {
  const folder = folderWith({
    'src/a.html': sheet('a.less'),
    'src/a.less': '@import "../dist/ink"; p { color: @ink }',
    'dist/ink.less': '@ink: red;',
  });
  const [source, target] = ['src', 'dist'].map((name) => path.join(folder, name));
  const watcher = await watch({ source, target, searchPaths: folder, prune: true, clean: true });
  context.after(() => watcher.close());
  const rebuilt = new Promise((resolve) => watcher.on('build', resolve));
  write(source, { 'a.html': `${sheet('a.less')}<p>` });
  assert.deepEqual((await rebuilt).cleaned, []);
});

test('a template block that has not changed is not filled in again', async (context) => {
  let count = 0;
  const template = '<!-- build:template\n<%= next() %>\n/build -->';
  const { after, read } = await watching(context, { 'a.html': template }, { data: { next: () => count++ } });
  await after({ 'a.html': `${template}!` });
  assert.equal(read('a.html'), '0!');
});
