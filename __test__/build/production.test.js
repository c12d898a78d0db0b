'use strict';
const assert = require('node:assert/strict');
const fs = require('node:fs');
const http = require('node:http');
const path = require('node:path');
const { test } = require('node:test');
const { chromium } = require('playwright-core');
const { build, minifyJsSync } = require('groundup-native');
const { findBrowser } = require('../../lib/tools/verify/find-browser.js');
const { assertSame } = require('../support/browser.js');
const { RED, block, built, page, say, script, sheet, write } = require('../support/site.js');

for (const minify of [true, false]) {
  test(`dropConsole removes the calls and keeps what their arguments do (minify: ${minify})`, async () => {
    const code = `var n = 0, list = [1]
      console.log('plain', n)
      if (n) console.log(n); else window.console.log(")", n++, ...list.splice(0), (n++, n++));
      [1].forEach((one) => console.log(console.log(n++)));
      console.error('stays');
      (function (console) { console.log('own') })({ log: function (text) { ${say('text')} } });
      ${say('n + ":" + list.length + "console.log(text)"')}`;
    const files = {
      'index.html': page(`${script('a.js')}${script('b.min.js')}<script>console.log("inline")</script>`),
      'a.js': code,
      'b.min.js': 'console.log(1)',
    };
    const site = await assertSame(files, { dropConsole: true, minify });
    assert.equal(site.title, '[own][4:0console.log(text)]');
    assert.doesNotMatch(site.read('a.js') + site.read('index.html'), /plain|window\.console|inline|console\.log\(n/);
    assert.match(site.read('a.js'), /console\.error/);
    assert.equal(site.read('b.min.js'), 'console.log(1)');
    assert.match(minifyJsSync('console.log(1)').code, /console/);
  });
}

test('cleanReferences uses the twins that are known to exist', async () => {
  const urls = [
    'js/lib.js',
    'js/own.js',
    '//ajax.googleapis.com/ajax/libs/jquery/1.7/jquery.js',
    'https://code.jquery.com/jquery-3.7.1.js',
    'https://cdn.example.test/jquery.js',
  ];
  const files = {
    'index.html': `<link rel="shortcut icon" href="/favicon.ico">\n${urls.map((url) => script(url)).join('')}`,
    'two.html': '<link rel="icon" href="favicon.ico"><link rel="icon" href="a.png">',
    'js/lib.js': '',
    'js/lib.min.js': '',
    'js/own.js': '',
    'favicon.ico': '',
    'a.png': RED,
  };
  const site = await built(files, { cleanReferences: true, minify: false, hash: false });
  const twins = urls.map((url, index) => script([0, 2, 3].includes(index) ? url.replace(/js$/, 'min.js') : url));
  assert.deepEqual([site.read('index.html'), site.read('two.html')], [twins.join(''), files['two.html']]);
});

test("cacheHeaders covers the hashed files only, after the user's own rules", async () => {
  const files = {
    'index.html': block('js js/my%20app.js', script('a.js')) + sheet('a.css'),
    'a.js': 'a()',
    'a.css': 'p{}',
    'photo.2024010112.png': RED,
    '.htaccess':
      'Options -Indexes\r\n# BEGIN groundup-native\r\nold\r\n# END groundup-native\r\nErrorDocument 404 /404.html\r\n',
    _headers: '/*\n  X-Frame-Options: DENY',
  };
  const site = await built(files, { cacheHeaders: true });
  const bundle = site.manifest['js/my app.js'];
  const rule = `/${encodeURI(bundle)}\n  Cache-Control: public, max-age=31536000, immutable\n`;
  assert.equal(site.read('_headers'), `${files._headers}\n# BEGIN groundup-native\n${rule}# END groundup-native\n`);
  const apache = site.read('.htaccess');
  assert.match(
    apache,
    /^Options -Indexes\r\n# BEGIN groundup-native\r\n<IfModule[^]*# END groundup-native\r\nErrorDocument 404 \/404\.html\r\n$/,
  );
  const pattern = new RegExp(/<FilesMatch "(.*)">/.exec(apache)[1]);
  assert.deepEqual(
    site.names.filter((name) => pattern.test(path.basename(name))),
    [bundle],
  );
});

test('a site built with offline opens without its server, and picks up the next build', async (context) => {
  const files = (word) => ({
    'index.html': page(`<img src="img/r%20d.png">${block('js all.js', script('a.js'))}`, sheet('a.css')),
    'docs/index.html': page(
      `<p>docs ${word}</p><script>fetch('../data.json').then((r) => r.json()).then((d) => { document.title = d.word })</script>`,
    ),
    'a.js': say(`"${word}"`),
    'a.css': 'img { width: 7px }',
    'data.json': `{"word":"${word}"}`,
    'img/r d.png': RED,
    'unused.txt': 'x',
  });
  const site = await built(files('one'), { offline: true });
  const asked = [];
  const server = http.createServer((request, reply) => {
    const name = decodeURIComponent(request.url.split('?')[0])
      .replace('/base/', '')
      .replace(/(^|\/)$/, '$1index.html');
    asked.push(name);
    const type =
      { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css' }[path.extname(name)] ?? 'image/png';
    fs.readFile(path.join(site.target, name), (error, body) =>
      reply.writeHead(error ? 404 : 200, { 'content-type': type, 'cache-control': 'no-cache' }).end(body),
    );
  });
  const start = (port) => new Promise((listening) => server.listen(port, '127.0.0.1', listening));
  const stop = () => new Promise((closed) => server.close(closed).closeAllConnections());
  await start(0);
  const { port } = server.address();
  const browser = await chromium.launch({
    executablePath: findBrowser(),
    args: ['--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'],
  });
  context.after(() => Promise.all([browser.close(), stop()]));
  const tab = await browser.newPage();
  const open = (name = '') => tab.goto(`http://127.0.0.1:${port}/base/${name}`);
  const assertShows = async (word) => {
    await open();
    assert.deepEqual(
      await tab.evaluate('[document.title, document.images[0].naturalWidth, document.images[0].width]'),
      [`[${word}]`, 40, 7],
    );
    await open('docs');
    await tab.waitForFunction(`document.title === '${word}'`);
  };

  await open();
  await tab.waitForFunction('navigator.serviceWorker.controller');
  await stop();
  await assertShows('one');
  assert.ok(!asked.includes('unused.txt'));

  write(site.source, files('two'));
  await build({ source: site.source, target: site.target, offline: true });
  await start(port);
  const [first] = await tab.evaluate('caches.keys()');
  await open();
  assert.equal(await tab.title(), '[two]');
  while ((await tab.evaluate('caches.keys()')).includes(first)) await tab.waitForTimeout(100);
  await stop();
  await assertShows('two');
});

test('offline registers its worker before what a page leaves open', async () => {
  for (const open of ['<textarea>text', '<!-- note']) {
    const { read } = await built({ 'index.html': `<p>a</p>${open}` }, { offline: true, minify: false });
    assert.equal(read('index.html'), `<p>a</p><script src="groundup-offline.js" defer="defer"></script>${open}`);
  }
});
