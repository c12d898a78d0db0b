'use strict';
// What a site knows about its own files: names, selectors, and the URLs that scripts read.
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { check } = require('groundup-native');
const { assertSame } = require('../support/browser.js');
const { RED, block, built, chooser, folderWith, page, say, script, sheet } = require('../support/site.js');

const urlsIn = (html) => [...html.matchAll(/<(?:script|link)[^>]*?(?:src|href)="?([^"\s>]+)/g)].map(([, url]) => url);
const isVersioned = (url) => /\?v=\w{10}$/.test(url);
const base = { 'js/lib.js': 'var lib = 1;', 'js/other.js': 'var other = 2;' };
const tags = script('js/lib.js') + script('js/other.js');

/** Each names js/lib.js, and says nothing of js/other.js. */
const namers = {
  'a script that no page links': { 'sw.js': 'cache.addAll(["/js/lib.js"])' },
  'a script, from its own folder': { 'js/chunks/late.js': 'load("../lib.js?" + Date.now())' },
  'a script, from its page': { body: script('app/main.js'), 'app/main.js': 'var later = `js/lib.js`' },
  'a script, after a base': { body: script('app/main.js'), 'app/main.js': 'var later = () => root + "lib.js"' },
  'a sum of strings': { 'late.js': 'load("js/" + "li" + "b.js")' },
  'a path without its extension': { 'late.js': 'define(["./js/lib"], start)' },
  'a regular expression': { 'late.js': String.raw`/\/js\/lib\.js$/.test(url)` },
  'markup in a string': { body: String.raw`<script>var tag = '<script src="js/lib.js"><\/script>'</script>` },
  'an event attribute': { body: `<b onclick="if (a<b) return load(&quot;js/lib.js&quot;)">b</b>` },
  'a javascript: link': { body: `<a href="javascript:load('js/lib.js')">a</a>` },
  'a data attribute': { body: '<div data-src="js/lib.js"></div>' },
  srcdoc: { body: `<iframe srcdoc="<script src='js/lib.js'></script>"></iframe>` },
  'a client template': { body: '<script type="text/x-template"><i data-x="js/lib.js"></i></script>' },
  'a link': { body: '<a href="js/lib.js">source</a>' },
  'a full URL of the site': { body: '<div data-src="https://tea.example/js/lib.js"></div>' },
  'escaped JSON': { 'data/list.json': String.raw`{"files":["\/js\/lib.js"]}` },
  'XML in UTF-16': { 'feed.xml': Buffer.from('\uFEFF<item url="js/lib.js"/>', 'utf16le') },
  'an application cache': { 'site.appcache': 'CACHE MANIFEST\r\njs/lib.js\r\n' },
  "a server's file": { _headers: '/\n  Link: </js/lib.js>; rel=preload; as=script\n' },
  'a template that is no page': { 'mail.php': '<?php echo "<script src=js/lib.js></script>"; ?>' },
  'a selector of its end': { 'late.js': `document.querySelector('script[src$="ib.js"]')` },
};
for (const [where, { body = '', ...files }] of Object.entries(namers)) {
  test(`a file that is named in ${where} keeps its URL on every page, and is not joined`, async () => {
    const site = { ...base, ...files, 'index.html': page(tags + body), 'more/b.html': page(script('../js/lib.js')) };
    for (const options of [{}, { hash: 'names' }, { bundle: true }, { inline: 4096 }]) {
      const { read, warnings } = await built(site, options);
      assert.deepEqual([urlsIn(read('index.html'))[0], urlsIn(read('more/b.html'))], ['js/lib.js', ['../js/lib.js']]);
      assert.doesNotMatch(read('index.html'), /other\.js[">]/);
      assert.deepEqual(warnings, []);
    }
  });
}

const bystanders = {
  "a script's comment": { 'late.js': '/*! js/lib.js | MIT */\n// see js/lib.js\nstart()' },
  "a page's comment and text": { body: `<!-- ${script('js/lib.js')} --><p title="js/lib.js">js/lib.js</p>` },
  "a sheet's comment": { 'late.css': '/* js/lib.js */ p { top: 0 }' },
  'a comment in XML or a server file': { 'a.xml': '<a><!-- js/lib.js --></a>', '.htaccess': '# js/lib.js\n' },
  'a message': { 'late.js': 'throw new Error("Tooltips need lib.js")' },
  "developers' files": { 'README.md': 'js/lib.js', 'gulpfile.js': 'src("js/lib.js")', 'package.json': '["js/lib.js"]' },
  'a path of another folder': { 'late.js': 'load("vendor/lib.js")' },
  "a CDN's URL": { body: '<div data-src="https://cdn.example/4.1/js/lib.js"></div>' },
  'a route': { 'late.js': 'go("/lib")' },
};
for (const [where, { body = '', ...files }] of Object.entries(bystanders)) {
  test(`a name in ${where} pins nothing`, async () => {
    const { read } = await built({ ...base, ...files, 'index.html': page(tags + body) });
    assert.deepEqual(urlsIn(read('index.html')).map(isVersioned), [true, true]);
  });
}

test('a name with spaces is found, however it is spelled', async () => {
  for (const spelled of ['my pics/red (1).png', 'my%20pics/red%20%281%29.png', 'red (1).png']) {
    const body = `<img src="my pics/red (1).png"><script>var next = ${JSON.stringify(spelled)}</script>`;
    const site = await built({ 'index.html': page(body), 'my pics/red (1).png': RED }, { hash: 'names' });
    assert.deepEqual(site.names, ['index.html', 'my pics/red (1).png'], spelled);
  }
});

test('a pin that overrules a block or a mark is a warning that names its place', async () => {
  const html = block('js all.js', script('js/lib.js'), script('js/other.js')) + script('js/lib.js', 'inline');
  const site = await built({ ...base, 'index.html': html, 'sw.js': '\nstore("js/lib.js")' }, { hash: false });
  assert.deepEqual(urlsIn(site.read('index.html')), ['js/lib.js', 'all.js', 'js/lib.js']);
  assert.deepEqual(site.warnings.map(({ code }) => code).sort(), ['not-bundled', 'not-embedded']);
  for (const { message } of site.warnings) assert.match(message, /sw\.js:2:7 names it$/);
});

test('a script that names itself, or that is linked, still goes into its block', async () => {
  const html = `${block('js all.js', tags)}<a href="js/other.js">source</a>`;
  const site = await built({ ...base, 'js/lib.js': 'console.log("lib.js")', 'index.html': html }, { hash: false });
  assert.deepEqual([urlsIn(site.read('index.html')), site.warnings], [['all.js'], []]);
});

test('a bundle that the site knows by its name keeps that name', async () => {
  const site = await built({ ...base, 'index.html': block('js all.js', tags), 'sw.js': 'store("/all.js")' });
  assert.deepEqual(urlsIn(site.read('index.html')), ['all.js']);
  assert.ok(site.names.includes('all.js'));
});

test('check lists each pin at its place', async () => {
  const source = folderWith({ ...base, 'index.html': page(`${tags}\n<div data-src="js/lib.js"></div>`) });
  const { findings, notes } = await check({ source });
  assert.deepEqual([findings, notes.map(({ code, line, column }) => [code, line, column])], [[], [['pinned', 7, 16]]]);
  assert.match(notes[0].message, /lib\.js keeps its URL/);
});

const sheets = { 'a.css': 'p { color: red }', 'b.css': 'p { color: green }' };
const readers = {
  'its own query': {
    'index.html': page(script('w.js?blue') + script('x.js')),
    'w.js': `const { currentScript } = document; ${say('currentScript.src.split("?")[1]')}`,
    'x.js': 'var x',
  },
  'the other scripts': {
    'index.html': page(script('x.js') + script('y.js') + script('list.js')),
    'list.js': say('[...document.querySelectorAll("script")].map((tag) => tag.getAttribute("src"))'),
    'x.js': 'var x',
    'y.js': 'var y',
  },
  'the sheets, from a module that it imports': {
    ...sheets,
    'index.html': page(`<p>a</p>${script('main.js', 'type="module"')}`, sheet('a.css') + sheet('b.css')),
    'main.js': 'import "./look.js"',
    'look.js': `for (const one of document.styleSheets) one.disabled = one.href.endsWith("b" + ".".concat("css"))`,
  },
  'a link by a computed selector': {
    ...sheets,
    'index.html': page(`<p>a</p>${script('t.js')}`, sheet('a.css') + sheet('b.css')),
    't.js': 'for (const name of ["b"]) document.querySelector(`link[rel=stylesheet][href="${name}.css"]`).remove()',
  },
  'the name of an image': {
    'index.html': page(`<img src="on.png"><script>${say('document.images[0].src.split("/").pop()')}</script>`),
    'on.png': RED,
  },
  'the URL of a module': {
    'index.html': page(script('m.js?mode=dark', 'type="module"')),
    'm.js': `import './n.js'; ${say('new URL(import.meta.url).search')}`,
    'n.js': '',
  },
};
for (const [what, files] of Object.entries(readers)) {
  test(`a script that reads ${what} finds what it did`, async () => {
    for (const options of [{}, { bundle: true, hash: 'names', prune: true }]) await assertSame(files, options);
  });
}

test('a script that reads only its own tag leaves the others their versions', async () => {
  for (const code of ['document.currentScript.src', 'var all = document.scripts; all[all.length - 1].src']) {
    const { read } = await built({ ...base, 'js/lib.js': code, 'index.html': page(tags) });
    assert.deepEqual(urlsIn(read('index.html')).map(isVersioned), [false, true]);
  }
});

test('a sheet that selects an image by its name still finds it', async () => {
  const files = { 'index.html': page('<img src="a/logo.png">', sheet('s.css')), 'a/logo.png': RED };
  for (const selector of ['img[src$="logo.png"]', '[src*=logo]', "img[src^='a/']", 'img[src="a/logo.png"]']) {
    for (const options of [{ hash: 'names' }, { inline: 4096 }])
      await assertSame({ ...files, 's.css': `${selector} { width: 200px }` }, options);
  }
});

test('a file that is versioned already gets no further version', async () => {
  const names = ['main-Ab3dE6gH.js', 'main.5d1c77aa.js', 'k3j9x2ab0q.js', 'index-B-x_9aQz.js'];
  const queries = ['a.js?v=5', 'b.js?ver=1.2', 'c.js?20240506'];
  const plain = ['html5shiv.js', 'jquery-3.7.1.min.js', 'my-NewTable.js', 'd.js?lang=de'];
  const all = [...names, ...queries, ...plain];
  const files = Object.fromEntries(all.map((url) => [url.split('?')[0], '']));
  const { read } = await built({ ...files, 'index.html': page(all.map((url) => script(url)).join('')) });
  assert.deepEqual(
    urlsIn(read('index.html')).filter((url) => all.includes(url)),
    [...names, ...queries],
  );
});

test('an image has one URL in hints, tags and sheets, on every page', async () => {
  const files = {
    'index.html': page('', `<link rel="preload" as="image" href="hero.png">${sheet('s.css')}`),
    'b.html': page('<img src="hero.png">'),
    's.css': 'p { background: url(hero.png) }',
    'hero.png': RED,
  };
  for (const options of [{}, { hash: 'names' }]) {
    const { read } = await built(files, options);
    const urls = ['index.html', 'b.html', 's.css'].map((name) => read(name).match(/hero[\w.?=]+/)[0]);
    assert.equal(new Set(urls).size, 1, `${urls}`);
  }
});

test("a hint for another page's script has the URL that the page uses", async () => {
  const hint = '<link rel="prefetch" href="js/lib.js">';
  const { read } = await built({ ...base, 'index.html': page('', hint), 'b.html': page(script('js/lib.js')) });
  assert.deepEqual(urlsIn(read('index.html')), urlsIn(read('b.html')));
  assert.ok(isVersioned(urlsIn(read('b.html'))[0]));
});

test('the pins of a page are the same whether all of it is read, or only its excerpt', async () => {
  const random = chooser(11);
  const files = Object.fromEntries(['a', 'b', 'c', 'd'].map((name) => [`${name}.js`, '']));
  const name = () => random.pick(Object.keys(files));
  const pieces = [
    () => `<div class="${name()}" id=x>`,
    () => `<DIV DATA-X=${name()}>`,
    () => `<p title='a>b' onclick="a<b&&f('${name()}')">`,
    () => `<a href="${name()}#top">`,
    () => `<a href='b.html?next=${name()}'>`,
    () => `<!-- <i data-x="${name()}"> -->`,
    () => `<textarea><i data-x="${name()}"></textarea>`,
    () => `<noscript><i data-x="${name()}"></noscript>`,
    () => `<svg><title>t</title><g data-x="${name()}"/></svg>`,
    () => `<script>f("<p>", "${name()}")</script>`,
    () => `<style>[src$="${name()}"]{top:0}</style>`,
    () => random.pick(['</div>', '</p >', '1 < 2', '<br/>', '<!---->', '<b a = "1"b>', '"', "'", name()]),
  ];
  for (let round = 0; round < 150; round += 1) {
    const body = Array.from({ length: 4 }, () => random.pick(pieces)()).join('');
    const site = {
      ...files,
      'index.html': page(
        body,
        Object.keys(files)
          .map((one) => script(one))
          .join(''),
      ),
    };
    const [quick, whole] = await Promise.all([built(site), built(site, { prune: true })]);
    assert.equal(quick.read('index.html'), whole.read('index.html'), body);
  }
});

test('no text, of any kind, makes the search for pins fail', async () => {
  const random = chooser(5);
  const parts = String.raw`a.js / . .. \ \u \u00e9 é 🎉 % %e9 %s { } {{ $ \${ $N$ [src$= " ' ] sha256- - == <!-- --> < > # url( ) --a : var( ;`;
  for (let round = 0; round < 60; round += 1) {
    const text = () => random.string([...parts.split(' '), ' ', '\n', '\u0001'], 40);
    const files = {
      'index.html': `${script('a.js')}${sheet('a.css')}<p data-a="${text()}" onclick="${text()}">${text()}`,
      'a.js': `f(${JSON.stringify(text())} + x + ${JSON.stringify(text())}, "a.txt", "b.svg")`,
      ...Object.fromEntries(['a.css', 'b.js', 'a.txt', 'b.svg', '_headers'].map((name) => [name, text()])),
    };
    const site = await built(files, { prune: round % 2 === 0, publicPath: 'https://cdn.example/' });
    assert.ok(site.names.includes('a.txt'));
    assert.ok(Array.isArray((await check({ source: site.source })).notes));
  }
});
