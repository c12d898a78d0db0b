'use strict';
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { pathToFileURL } = require('node:url');
const { dataUrl, dataUrlSync, inline, inlineSync } = require('groundup-native');
const { assertLooksSame, assertSame, open, visit } = require('../support/browser.js');
const { runGulp } = require('../support/hosts.js');
const { BLUE, RED, block, built, cli, folderWith, page, png, say, script, sheet } = require('../support/site.js');

const SVG = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 9 9"><rect width="9" height="9" fill="#0a0"/></svg>';
const module_ = (src) => script(src, 'type="module"');

/** Inlines a page, and opens it from the disk, alone in its folder. */
async function assertStandsAlone(files, { extraElements = false, ...options } = {}) {
  const source = folderWith(files);
  const result = await inline(path.join(source, 'index.html'), options);
  const url = pathToFileURL(path.join(folderWith({ 'alone.html': result.html }), 'alone.html')).href;
  const [was, now] = await Promise.all([visit(source), open(url, (asked) => asked.startsWith('file:'))]);
  assert.deepEqual(now.local, [url]);
  assertLooksSame({ ...now, missing: [], ...(extraElements && { elements: was.elements }) }, was);
  assert.deepEqual(result.warnings, []);
  return { ...result, title: now.title };
}

const failureOf = (files, options) =>
  inline(path.join(folderWith(files), 'index.html'), options).then(assert.fail, (error) => error);

for (const minify of [false, true]) {
  test(`a page of everything opens alone from a file: URL (minify: ${minify})`, async () => {
    const head = [
      '<link rel="preload" href="img/red.png" as="image"><link rel="icon" href="img/red.png">',
      sheet('css/main.css'),
      sheet('css/print.css', 'media="print"'),
      '<style>@import "css/late.css"; .own { background: url(img/blue.png) }</style>',
      script('js/deferred.js', 'defer'),
      block('js all.js', script('js/first.js')),
      module_('js/main.js'),
    ];
    const body = [
      '<p class="a">a</p><p class="b">b</p><p class="own" id="last">own</p>',
      `<p style="background: url('img/shape.svg')">style</p>`,
      '<img srcset="img/shape.svg 1x" width="30"><img src="img/nameless">',
      '<video poster="img/red.png"></video><object data="img/shape.svg" width="30" height="30"></object>',
      '<iframe src="in/frame.html"></iframe><iframe srcdoc="<img src=img/red.png>"></iframe>',
      `<script>${say('"body"')}</script>`,
    ];
    const { title, files, html } = await assertStandsAlone(
      {
        'index.html': page(body.join('\n'), head.join('\n')),
        'css/main.css': '@import "parts/a.css" screen; .b::after { content: "</style>" }',
        'css/parts/a.css': '.a { background: image-set("../../img/red.png" 1x) }',
        'css/print.css': 'p { display: none }',
        'css/late.css': '.b { color: red }',
        'js/first.js': `var end = "</script><!--<script>"; ${say('end.length')}`,
        'js/deferred.js': say('document.getElementById("last").id'),
        'js/main.js': `import { two } from './two.js'; ${say('two')}
          document.querySelector('.b').style.background = 'url("' + new URL('../img/blue.png', import.meta.url) + '")';`,
        'js/two.js': 'export const two = 2;',
        'in/frame.html': page('<p>R&amp;D "é"</p><iframe src="deep.html"></iframe>'),
        'in/deep.html': '<img src="../img/blue.png">',
        'img/red.png': RED,
        'img/blue.png': BLUE,
        'img/nameless': BLUE,
        'img/shape.svg': SVG,
      },
      { minify },
    );
    assert.equal(title, '[21][body][last][2]');
    assert.equal(files.length, 15);
    assert.match(files[0], /index\.html$/);
    assert.match(html, /data:image\/svg\+xml,%3Csvg/);
  });
}

test('a module that several scripts import runs once', async () => {
  const { title } = await assertStandsAlone({
    'index.html': page(
      `<script type="importmap">{"imports":{"count":"./js/count.js"}}</script>${module_('js/a.js')}${script('js/classic.js')}
       <script type="module">import { next } from 'count'; import data from './d.json' with { type: 'json' }; ${say('next() + data.n')}</script>`,
    ),
    'js/count.js': 'let n = 0; export const next = () => ++n;',
    'js/a.js': `import { next } from './count.js'; ${say('next()')}`,
    'js/classic.js': `window.finished = new Promise((go) => addEventListener('load', go)).then(() => import('./count.js')).then((m) => { ${say('m.next()')} })`,
    'd.json': '{"n":10}',
  });
  assert.equal(title, '[1][12][3]');
});

test('a denser image stays in a srcset only if it takes up the same room', async () => {
  const files = { 'a.png': RED, 'twice.png': png(80, [220, 0, 0]), 'other.png': BLUE };
  const images = '<img src="a.png" srcset="twice.png 2x"><img srcset="other.png 2x, a.png">';
  const site = await assertSame({ ...files, 'index.html': page(images) }, { inline: 'all' });
  assert.deepEqual(site.read('index.html').match(/ 2x/g), [' 2x']);
  assert.match(site.warnings[0].message, /^other\.png is left out/);
});

test('a computed import is reported, and still finds its module beside the page', async () => {
  const site = await built(
    {
      'index.html': page(module_('js/a.js')),
      'js/a.js': `import { next } from './count.js';\nnext(); const name = './la' + 'te.js';\nwindow.finished = import(name);`,
      'js/count.js': 'let n = 0; export const next = () => ++n;',
      'js/late.js': `import { next } from './count.js'; ${say('next()')}`,
    },
    { inline: 'all' },
  );
  assert.deepEqual(
    site.warnings.map(({ code, line, column }) => [code, line, column]),
    [['not-embedded', 3, 26]],
  );
  const now = await visit(site.target);
  assert.deepEqual([now.title, now.requests], ['[2]', ['index.html', 'js/late.js']]);
});

test('what a page uses of a sprite is copied into it', async () => {
  const sprite = `<svg xmlns="http://www.w3.org/2000/svg"><linearGradient id="g"><stop stop-color="red"/></linearGradient>
    <symbol id="a" viewBox="0 0 1 1"><rect width="1" height="1" fill="url(#g)"/></symbol><symbol id="unused"/>
    <style>.k { fill: blue }</style><symbol id="b"><rect class="k" width="9" height="9"/></symbol></svg>`;
  const { html } = await assertStandsAlone(
    {
      'index.html': page(
        '<b id="a">x</b><svg width="40" height="40"><use href="s.svg#a"/><use href="s.svg#b"/><rect class="k" x="20" width="9" height="9"/></svg>',
      ),
      's.svg': sprite,
    },
    { extraElements: true },
  );
  assert.doesNotMatch(html, /unused/);
});

test('handlers, alternate sheets and a script that reads its tag go on working', async () => {
  const { title } = await assertStandsAlone({
    'index.html': page(
      `<p>x</p>${script('a.js', `onload='${say('"loaded"')}'`)}${script('own.js', 'data-x="1"')}`,
      `<link rel="alternate stylesheet" title="Red" href="red.css">
       <link rel="preload" as="style" href="big.css" onload="this.rel='stylesheet'">`,
    ),
    'a.js': say('"a"'),
    'own.js': say('document.currentScript.dataset.x + !!document.currentScript.src'),
    'red.css': 'p { color: red }',
    'big.css': 'p { font-size: 40px }',
  });
  assert.equal(title, '[a][loaded][1true]');
});

test('a Content Security Policy allows what is embedded, by its hash', async () => {
  const policy = `<meta http-equiv="Content-Security-Policy" content="default-src 'self'">`;
  const { title, html } = await assertStandsAlone({
    'index.html': page(`<p>x</p><img src="r.png">${script('a.js')}`, policy + sheet('a.css') + script('d.js', 'defer')),
    'a.js': say('"a"'),
    'd.js': say('"d"'),
    'a.css': 'p { color: red }',
    'r.png': RED,
  });
  assert.equal(title, '[a][d]');
  assert.doesNotMatch(html.match(/script-src[^;"]*/)[0], /data:|unsafe/);
});

test('a legacy page: the string declares UTF-8, and the command keeps the bytes', async () => {
  const files = {
    'index.html': Buffer.from(
      `<!doctype html>${sheet('a.css')}<meta charset="iso-8859-1"><p>ä</p>${script('a.js')}`,
      'latin1',
    ),
    'a.js': Buffer.from(say('"ö"'), 'latin1'),
    'a.css': `@charset "utf-8"; p::before { content: "✔" } ${'.x { top: 0 }'.repeat(200)}`,
  };
  assert.equal((await assertStandsAlone(files)).title, '[ö]');
  const { stdout } = cli(['inline', 'index.html'], { cwd: folderWith(files), encoding: 'latin1' });
  assert.match(stdout, /^<!doctype html><meta charset="iso-8859-1"><style>.*<p>ä<\/p>.*"ö"/);
});

test('a build embeds what any old marker asks for, and nothing else', async () => {
  const site = await built(
    {
      'index.html': page(
        `<inline src="parts/head.html" /><link rel="import" href="parts/foot.html?_inline">__inline("parts/word.txt")
         <code>__inline("sample")</code><img src="r.png?__inline"><img src="b.png">${script('a.js', 'inline')}${script('b.js')}
         <script>${say('__inline("parts/word.txt")')}</script>${script('c.js', 'inline="false"')}`,
        sheet('css/a.css?_inline'),
      ),
      'parts/head.html': '<h1>Head</h1><img src="own.png"><inline src="foot.html"></inline>',
      'parts/foot.html': '<h2>Foot</h2>',
      'parts/word.txt': 'word',
      'parts/own.png': RED,
      'css/a.css': 'h1 { background: url(../r.png?_inline) } h2 { background: url(in.png) }',
      'css/in.png': BLUE,
      'a.js': `__inline('lib/x.js'); ${say('x')}`,
      'lib/x.js': 'var x = __inline("x.txt") // no line end',
      'lib/x.txt': '"quoted"',
      'b.js': `document.write('<script src="lib/w.js?_inline"></' + 'script>');`,
      'lib/w.js': say('"w"'),
      'c.js': '',
      'r.png': RED,
      'b.png': BLUE,
    },
    { pages: 'index.html' },
  );
  const now = await visit(site.target);
  assert.equal(now.title, '["quoted"][w][word]');
  assert.match(now.text, /^Head\s+Foot\s+Foot\s+word __inline\("sample"\)/);
  assert.deepEqual(now.requests, ['b.js', 'b.png', 'c.js', 'css/in.png', 'index.html', 'parts/own.png']);
  assert.ok(site.files.find((file) => file.path === 'index.html').sources.includes('parts/foot.html'));
});

test('a size limit embeds the small files, in pages and in sheets', async () => {
  const padding = `/*! ${'x'.repeat(500)} */`;
  const site = await built(
    {
      'index.html': page(`<img src="r.png"><img src="big.svg">${script('a.js')}${script('big.js')}`, sheet('big.css')),
      'r.png': RED,
      'big.svg': SVG + ' '.repeat(500),
      'a.js': say(1),
      'big.js': padding + say(2),
      'big.css': `${padding} body { background: url(r.png) }`,
    },
    { inline: 400 },
  );
  const now = await visit(site.target);
  assert.deepEqual([now.title, now.requests], ['[1][2]', ['big.css', 'big.js', 'big.svg', 'index.html']]);
});

test('what cannot be embedded is reported by place, and left as written', async () => {
  const tags = [script('https://cdn.example.test/a.js'), '<img src="{{ logo }}">', '<img src="gone.png">'];
  const source = folderWith({ 'css/a.css': '\np { background: url(//cdn.example.test/b.png), url(gone.png) }' });
  const { html, warnings } = inlineSync([...tags, sheet('css/a.css')].join('\n'), {
    filename: path.join(source, 'p.html'),
  });
  assert.deepEqual(
    warnings.map(({ code, file, line }) => [code, path.basename(file), line]),
    [
      ['not-embedded', 'a.css', 2],
      ['missing-file', 'a.css', 2],
      ['not-embedded', 'p.html', 1],
      ['not-embedded', 'p.html', 2],
      ['missing-file', 'p.html', 3],
    ],
  );
  assert.ok(html.startsWith(tags.join('\n')) && html.includes('url(css/gone.png)'));
});

test('what would change if it were embedded is reported', async () => {
  const source = folderWith({
    'index.html': [
      '<link rel="import" href="q.html">',
      '<svg><use href="s.svg#a"/></svg>',
      '<iframe src="q.html"></iframe>',
      module_('m.js'),
    ].join('\n'),
    'q.html': '<script></script>',
    's.svg': '<svg><style>path { fill: red }</style><path id="a"/></svg>',
    'm.js': 'new Worker(new URL("./w.js", import.meta.url))',
  });
  const { warnings } = await inline(path.join(source, 'index.html'));
  assert.deepEqual(
    warnings.map(({ message }) => message.match(/folder|rules|quirks|worker/)[0]),
    ['folder', 'rules', 'quirks', 'worker'],
  );
});

test('a raw string keeps its letters in a page that lacks them', async () => {
  const files = {
    'index.html': `<!doctype html><meta charset="shift_jis">${script('a.js')}`,
    'a.js': `\uFEFF${say('String.raw`é`')}`,
  };
  assert.equal((await assertStandsAlone(files)).title, '[é]');
});

test('with marked tags only, every other byte stays', () => {
  const source = folderWith({ 'a.js': 'a( )', 'b.js': 'b( )' });
  const rest = `\r\n${block('js all.js', script('b.js', 'integrity="sha256-x"'))}<P  class=x>`;
  assert.equal(
    inlineSync(script('a.js', 'inline') + rest, { source, inline: 'marked' }).html,
    `<script>a( )</script>${rest}`,
  );
});

test('a missing marked file is an error, in the file that names it', async () => {
  const error = await failureOf({
    'index.html': '<p>\n<inline src="p.html"/>',
    'p.html': '\n\n<img inline src="no.png">',
  });
  assert.deepEqual([error.code, path.basename(error.file), error.line], ['missing-file', 'p.html', 3]);
  assert.match(error.message, /tried .*no\.png/);
  assert.equal((await failureOf({ 'index.html': '<img inline src="../outside.png">' })).code, 'missing-file');
});

for (const [kind, files] of Object.entries({
  includes: {
    'index.html': '<inline src="a.html"/>',
    'a.html': '<inline src="b.html"/>',
    'b.html': '<inline src="a.html"/>',
  },
  frames: {
    'index.html': '<iframe src="a.html"></iframe>',
    'a.html': '<iframe src="b.html"></iframe>',
    'b.html': '<iframe src="a.html"></iframe>',
  },
  scripts: { 'index.html': script('a.js'), 'a.js': '__inline("b.js");', 'b.js': '__inline("a.js");' },
})) {
  test(`a cycle of ${kind} is an error that shows the chain`, async () => {
    const error = await failureOf(files);
    assert.deepEqual([error.code, path.parse(error.file).name, error.line], ['cycle', 'b', 1]);
    assert.match(error.message, /a\.\w+ -> .*b\.\w+ -> .*a\.\w+$/);
  });
}

test('includes and frames that double stop at the limit', async () => {
  for (const tag of [(name) => `<inline src="${name}"/>`, (name) => `<iframe src="${name}"></iframe>`]) {
    const files = Array.from({ length: 40 }, (_, n) => [
      n ? `${n}.html` : 'index.html',
      tag(`${n + 1}.html`).repeat(2),
    ]);
    assert.equal((await failureOf({ ...Object.fromEntries(files), '40.html': 'x' })).code, 'limit');
  }
});

test('dataUrl takes the type from the name, or else from the content', async () => {
  const folder = folderWith({ 'a.PNG': RED, font: 'wOF2....', 'a.svg': SVG });
  assert.equal(await dataUrl(path.join(folder, 'a.PNG')), `data:image/png;base64,${RED.toString('base64')}`);
  assert.match(dataUrlSync(path.join(folder, 'font')), /^data:font\/woff2;base64,/);
  assert.equal(await (await fetch(dataUrlSync(path.join(folder, 'a.svg')))).text(), SVG);
  assert.match(dataUrlSync(Buffer.from(SVG), { base64: true }), /^data:image\/svg\+xml;base64,/);
  await assert.rejects(dataUrl(path.join(folder, 'none')), { code: 'missing-file' });
});

test('groundup inline writes a file, and never over a source', () => {
  const cwd = folderWith({ 'index.html': script('a.js'), 'a.js': 'a( 1 )' });
  assert.equal(cli(['inline', 'index.html', '--out', 'out/one.html', '--minify'], { cwd }).status, 0);
  assert.equal(fs.readFileSync(path.join(cwd, 'out/one.html'), 'utf8'), '<script>a(1);</script>');
  assert.equal(cli(['inline', 'index.html', '--out', 'index.html'], { cwd }).status, 1);
  assert.equal(cli(['inline'], { cwd }).status, 2);
  assert.match(cli(['inline', 'index.html', '--out', '.'], { cwd }).stderr, /\[io\]/);
  assert.equal(
    cli(['inline', 'index.html', '--strict'], { cwd: folderWith({ 'index.html': script('no.js') }) }).status,
    1,
  );
});

for (const major of [4, 5]) {
  test(`the inline plugin runs under gulp ${major}`, async () => {
    const pages = Array.from({ length: 40 }, (_, n) => [`src/sub/${n}.html`, script('/a.js')]);
    const gulpfile = `const { src, dest } = require('gulp'); const { inline } = require('groundup-native/gulp');
      const run = (glob) => () => require('stream/promises').pipeline(src(glob, { encoding: ${major === 5 ? 'false' : '"utf8"'} }), inline(), dest('dist'));
      exports.default = run('src/**'); exports.bad = () => src('bad.html').pipe(inline()).pipe(dest('dist'));`;
    const files = {
      ...Object.fromEntries(pages),
      'src/a.js': 'a()',
      'src/r.png': RED,
      'bad.html': script('no.js', 'inline'),
      'gulpfile.js': gulpfile,
    };
    const [good, bad] = await Promise.all([runGulp(major, files), runGulp(major, files, { args: ['bad'] })]);
    assert.equal(good.read('dist/sub/39.html'), '<script>a()</script>');
    assert.deepEqual(good.read('dist/r.png', null), RED);
    assert.equal(bad.status, 1);
    assert.match(bad.output, /bad\.html:1:14: cannot find no\.js/);
  });
}
