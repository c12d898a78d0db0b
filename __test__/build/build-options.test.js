'use strict';
const assert = require('node:assert/strict');
const crypto = require('node:crypto');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { TraceMap, originalPositionFor } = require('@jridgewell/trace-mapping');
const { build } = require('groundup-native');
const { assertSame } = require('../support/browser.js');
const {
  BLUE,
  RED,
  block,
  built,
  cli,
  folderWith,
  listing,
  page,
  say,
  script,
  sheet,
  snapshot,
  write,
} = require('../support/site.js');

const digest = (algorithm, content) => `${algorithm}-${crypto.createHash(algorithm).update(content).digest('base64')}`;
const basic = {
  'index.html': page(`<p>a   b</p><img src="i.png">${script('a.js')}`, sheet('s.css')),
  's.css': 'p { background: url(i.png) }',
  'a.js': 'var  a = 1;',
  'i.png': RED,
};

test('the result lists each output with its size and sources', async () => {
  const site = await built({
    'index.html': block('js all.js', script('a.js'), script('b.js')),
    'a.js': 'a()',
    'b.js': 'b()',
  });
  assert.deepEqual(
    site.files.map((file) => file.path),
    site.names,
  );
  for (const file of site.files) assert.equal(file.size, site.read(file.path, null).length);
  assert.deepEqual(site.files.find((file) => file.path === site.manifest['all.js']).sources, ['a.js', 'b.js']);
});

test('source and target default to src and dist', () => {
  const cwd = folderWith({ 'src/index.html': 'a', 'notes.txt': '' });
  assert.equal(cli(['build'], { cwd }).status, 0);
  assert.deepEqual(listing(path.join(cwd, 'dist')), ['index.html']);
});

test('dot files, node_modules and the target are left out unless a page refers to them', async () => {
  const kept = [
    '.htaccess',
    '.nojekyll',
    '.used/a.png',
    '.well-known/a',
    'index.html',
    'lib/node_modules/x',
    'node_modules/p/used.js',
  ];
  const source = folderWith(
    Object.fromEntries([...kept, '.env', '.git/HEAD', 'node_modules/p/other.js', 'dist/old'].map((name) => [name, ''])),
  );
  write(source, { 'index.html': `<img src=".used/a.png">${script('node_modules/p/used.js')}` });
  assert.deepEqual(
    (await build({ source, target: path.join(source, 'dist') })).files.map((file) => file.path),
    kept,
  );
});

test('a library beside the source folder is brought into the target', () => {
  const files = {
    'src/index.html': sheet('../node_modules/p/a.css'),
    'node_modules/p/a.css': 'a{src:url(f/a.woff)}',
    'node_modules/p/f/a.woff': 'font',
  };
  const cwd = folderWith(files);
  cli(['build', '--no-hash', '--no-minify'], { cwd });
  assert.deepEqual(snapshot(path.join(cwd, 'dist')), {
    'index.html': sheet('node_modules/p/a.css'),
    'node_modules/p/a.css': files['node_modules/p/a.css'],
    'node_modules/p/f/a.woff': 'font',
  });
});

test('pages and exclude choose what is processed and what is written', async () => {
  const files = { 'a.html': 'a  a', 'b.tpl': '<b></b>  <a href="drafts/c.tpl"></a>', 'drafts/c.tpl': '', 'x/d.md': '' };
  const site = await built(files, { pages: '**/*.tpl', exclude: ['drafts', '**/*.md'] });
  assert.deepEqual(snapshot(site.target), { 'a.html': 'a  a', 'b.tpl': '<b></b> <a href="drafts/c.tpl"></a>' });
});

test('with minify and hash off, every byte stays', async () => {
  const files = { ...basic, 'odd.html': Buffer.from('<META charset=utf-8>\r\n<P  class = a>\xFF\xFE <b', 'latin1') };
  const site = await built(files, { minify: false, hash: false });
  assert.deepEqual(snapshot(site.target), snapshot(site.source));
});

test('minify can be set for each kind, and trusts a .min name unless it is max', async () => {
  const site = await built(basic, { minify: { html: false, css: false }, hash: false });
  assert.deepEqual(
    ['index.html', 's.css', 'a.js'].map((name) => site.read(name)),
    [basic['index.html'], basic['s.css'], 'var a=1;'],
  );
  const files = { 'index.html': script('a.min.js'), 'a.min.js': 'var  a' };
  assert.equal((await built(files)).read('a.min.js'), 'var  a');
  assert.equal((await built(files, { minify: 'max' })).read('a.min.js'), 'var a;');
});

test('a version changes with the file, and with what the file names', async () => {
  const versions = async (files) => (await built(files)).read('index.html').match(/(?<=\?v=)\w+/g);
  const files = { ...basic, 's.css': 'p { background: url(bg.png) }', 'bg.png': RED };
  const [before, after] = [await versions(files), await versions({ ...files, 'bg.png': BLUE })];
  assert.equal(before.length, 2);
  assert.notEqual(after[0], before[0]);
  assert.equal(after[1], before[1]);
});

test('hash: "names" renames what a browser finds, wherever it finds it', async () => {
  const body = `<img src="i.png" srcset="i.png 1x,j,k.png 2x"><video poster="i.png"></video><input type=image src="i.png">
    <table background="i.png"><tr><td style="background:url('i.png')">a</table><object data="i.png"></object>
    <svg><image href="i.png"/><use xlink:href="s.svg#a"/></svg><noscript><img src="i.png"></noscript>`;
  const head =
    '<link rel="icon" href="i.png"><link rel="preload" as="image" href="i.png"><style>b{background:url(i.png)}</style>';
  const files = {
    'index.html': page(body, head),
    'i.png': RED,
    'j,k.png': BLUE,
    's.svg': '<svg xmlns="http://www.w3.org/2000/svg"><rect id="a" width="9" height="9"/></svg>',
  };
  const site = await assertSame(files, { hash: 'names', prune: true, manifest: 'meta/rev.json' });
  assert.doesNotMatch(site.read('index.html'), /\b(i|k)\.png|s\.svg/);
  assert.deepEqual(JSON.parse(site.read('meta/rev.json')), site.manifest);
  assert.match(site.manifest['i.png'], /^i\.[0-9a-f]{10}\.png$/);
});

test('a preloaded font gets the URL that the sheet uses', async () => {
  const site = await built({
    'index.html': `<link rel=preload as=font href="f.woff2">${sheet('s.css')}`,
    's.css': '@font-face{src:url(f.woff2)}',
    'f.woff2': 'font',
  });
  assert.ok(site.read('index.html').includes(/f\.woff2\?v=\w+/.exec(site.read('s.css'))[0]));
});

test('URLs resolve from base, and odd names survive', async () => {
  const files = {
    'sub/index.html': page('<img src="my%20caf%C3%A9%23.png"><img src=" r&amp;d.png ">', '<base href="../img/">'),
    'img/my café#.png': RED,
    'img/r&d.png': BLUE,
  };
  const site = await assertSame(files, { hash: 'names', prune: true }, 'sub/index.html');
  assert.equal(site.requests.length, 3);
});

test('integrity attributes and the hashes of a policy stay true', async () => {
  const [code, style, file] = [`\r\n  ${say('1 + 1')}  `, ' p { color : green } ', `/* note */ ${say(3)}`];
  const allowed = `script-src '${digest('sha256', code.replace('\r', ''))}' '${digest('sha384', file)}'; style-src '${digest('sha512', style)}'`;
  const tag = script('a.js', `integrity="${digest('sha384', file)}"`);
  const html = page(
    `<p>a</p><script>${code}</script>${tag}${block('js all.js', tag)}`,
    `<meta http-equiv="Content-Security-Policy" content="${allowed}"><style>${style}</style>`,
  );
  const site = await assertSame({ 'index.html': html, 'a.js': file });
  assert.equal(site.title, '[2][3][3]');
  assert.match(site.read('index.html'), /p\{color:green\}/);
});

test("inline code that the server's policy allows by hash is left as written", async () => {
  const site = await built({
    'index.html': '<script> a ( ) </script><script> b ( ) </script>',
    _headers: `/*\n  Content-Security-Policy: script-src '${digest('sha256', ' a ( ) ')}'`,
  });
  assert.equal(site.read('index.html'), '<script> a ( ) </script><script>b();</script>');
});

test('source maps lead through joining, minifying and hashing', async () => {
  const files = {
    'index.html':
      block('js js/all.js', script('src/a.js'), script('src/b.js')) +
      block('css all.css', sheet('a.css')) +
      block('js m.js', script('m/a.js', 'type=module')),
    'src/a.js': '/*! licence */\nvar é = "ü";\nfunction first() {\n  alpha();\n}\nfirst();',
    'src/b.js': '// note\r\n\r\nfunction second(longName) {\r\n    beta(longName);\r\n}',
    'a.css': '@import "b.css";\n\na {\n  color: red;\n}',
    'b.css': '\n\nb {\n   margin: 0;\n}',
    'm/a.js': 'import "./b.js";',
    'm/b.js': '\n\n\n gamma();',
  };
  const site = await built(files, { sourceMaps: true });
  const trace = (name, word) => {
    const code = site.read(name);
    const map = site.read(path.posix.join(path.posix.dirname(name), /sourceMappingURL=(\S+)/.exec(code)[1]));
    const lines = code.slice(0, code.indexOf(word)).split('\n');
    const { source, line, column } = originalPositionFor(new TraceMap(map), {
      line: lines.length,
      column: lines.at(-1).length,
    });
    return [source, line, column];
  };
  assert.deepEqual(trace('js/all.js', 'alpha'), ['../src/a.js', 4, 2]);
  assert.deepEqual(trace('js/all.js', 'beta'), ['../src/b.js', 4, 4]);
  assert.deepEqual(trace('all.css', 'margin'), ['b.css', 4, 3]);
  assert.deepEqual(trace('all.css', 'color'), ['a.css', 4, 2]);
  assert.deepEqual(trace('m.js', 'gamma'), ['m/b.js', 4, 1]);
});

test('targets lowers scripts, with their helpers, and prefixes sheets', async () => {
  const counter = (name) => `class ${name} { #n = 1; static s = 2; get n() { return this.#n } }`;
  const files = {
    'index.html': page(`<p>a <i>b</i></p>${script('a.js')}${script('b.js')}`, sheet('s.css')),
    'a.js': `${counter('A')} var a = new A();`,
    'b.js': `"use strict"; ${counter('B')} window.finished = (async () => { const { x, ...rest } = { x: await a?.n, y: new B().n }; ${say('x + rest.y + (null ?? B.s)')} })();`,
    's.css': 'p { user-select: none; inset: 0; & i { color: #00800080 } }',
  };
  const site = await assertSame(files, { targets: 'chrome 52' });
  assert.equal(site.title, '[4]');
  assert.doesNotMatch(site.read('b.js'), /#n|\?\.|\?\?|async |\.\.\.rest/);
  assert.equal(
    site.read('s.css'),
    'p{-webkit-user-select:none;user-select:none;top:0;right:0;bottom:0;left:0;inset:0}p i{color:rgba(0,128,0,.5);color:#00800080}',
  );
});

test('targets older than ES2015 are refused', async () => {
  await assert.rejects(built(basic, { targets: 'ie 11' }), { code: 'invalid-option', message: /ie 11.*ES2015/ });
  await assert.rejects(built(basic, { targets: 'no such browser' }), { code: 'invalid-option' });
  assert.equal((await built(basic, { targets: 'defaults' })).files.length, 4);
});

test('searchPaths supplies files that the source lacks', async () => {
  const other = folderWith({ 'css/s.css': 'a { src: url(../f.woff) }', 'f.woff': 'font' });
  const site = await built({ 'index.html': sheet('css/s.css') }, { searchPaths: [other], hash: false });
  assert.deepEqual(snapshot(site.target), {
    'css/s.css': 'a{src:url(../f.woff)}',
    'f.woff': 'font',
    'index.html': '<link rel=stylesheet href=css/s.css>',
  });
});

test('prefixes map template URLs to folders, and stay in the page', async () => {
  const html = `${block('js {{ static }}/all.js', script('{{ static }}/a.js'))}<img src="{{ static }}/i.png">`;
  const site = await built(
    { 'views/p.html': html, 'static/a.js': 'a()', 'static/i.png': RED },
    { prefixes: { '{{ static }}/': 'static/' }, hash: 'names' },
  );
  const url = (name) => site.manifest[name].replace('static', '{{ static }}');
  assert.equal(site.read('views/p.html'), `${script(url('static/all.js'))}\n<img src="${url('static/i.png')}">`);
});

test('publicPath goes before assets, but not before links or sprites', async () => {
  const html = `${script('../a.js')}<img src="/i.png"><a href="../j.png"></a><svg><use href="../s.svg#a"/></svg>`;
  const site = await built(
    { 'sub/p.html': html, 'a.js': '', 'i.png': RED, 'j.png': RED, 's.svg': '' },
    { publicPath: 'https://cdn.example.test/v1/', hash: false, minify: false },
  );
  assert.equal(
    site.read('sub/p.html'),
    html
      .replace('../a.js', 'https://cdn.example.test/v1/a.js')
      .replace('"/i.png', '"https://cdn.example.test/v1/i.png'),
  );
});

test('prune keeps what pages reach, also through scripts, manifests and links', async () => {
  const reached = {
    'index.html': `<link rel=manifest href="app.webmanifest"><a href="doc.pdf"></a><img data-src="lazy.png">${script('js/a.js')}`,
    'app.webmanifest': '{ "icons": [{ "src": "icon.png" }] }',
    'js/a.js': 'new Worker("js/worker.js")',
    'js/worker.js': 'importScripts("more.js")',
    ...Object.fromEntries(['doc.pdf', 'lazy.png', 'icon.png', 'js/more.js', 'robots.txt'].map((name) => [name, ''])),
  };
  assert.deepEqual((await built({ ...reached, 'unused.png': '' }, { prune: true })).names, Object.keys(reached).sort());
});

test('clean removes stale files, spares .git, and follows no link', async () => {
  const [source, outside] = [folderWith({ 'index.html': 'a' }), folderWith({ precious: '' })];
  const target = folderWith({ 'old/a.js': '', '.git/HEAD': '' });
  fs.symlinkSync(outside, path.join(target, 'link'), 'junction');
  await build({ source, target });
  assert.ok(fs.existsSync(path.join(target, 'old/a.js')));
  await build({ source, target, clean: true });
  assert.deepEqual(fs.readdirSync(target).sort(), ['.git', 'index.html']);
  assert.deepEqual(listing(outside), ['precious']);
});

test('a file whose bytes would not change is not written again', async () => {
  const { source, target } = await built(basic);
  const identities = () => listing(target).map((name) => fs.statSync(path.join(target, name)).ino);
  const before = identities();
  await build({ source, target });
  assert.deepEqual(identities(), before);
});

test('the output and the messages are the same on one thread as on many', () => {
  const pages = Array.from({ length: 60 }, (_, i) => [
    `p${i}.html`,
    `<img src="no${i % 7}.png">${block('js all.js', script(`${i % 5}.js`))}`,
  ]);
  const cwd = folderWith({
    ...Object.fromEntries(pages.map(([name, html]) => [`src/${name}`, html])),
    ...Object.fromEntries([0, 1, 2, 3, 4].map((i) => [`src/${i}.js`, `f(${i % 2})`])),
  });
  const [one, many] = ['1', '8'].map((threads) => {
    const { stdout } = cli(['build', '--json', '--out', threads], {
      cwd,
      env: { ...process.env, RAYON_NUM_THREADS: threads },
    });
    return [JSON.parse(stdout), snapshot(path.join(cwd, threads))];
  });
  assert.equal(one[0].warnings.length, 60);
  assert.deepEqual(many, one);
});
