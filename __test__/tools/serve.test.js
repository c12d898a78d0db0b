'use strict';
const assert = require('node:assert/strict');
const { once } = require('node:events');
const fs = require('node:fs');
const net = require('node:net');
const path = require('node:path');
const { test } = require('node:test');
const { serving } = require('../support/serving.js');
const { RED, cli, folderWith, page, snapshot, write } = require('../support/site.js');

const CLIENT = /<script src="\/\.groundup\/client\.js"[^>]*><\/script>/;

test('requests', async (context) => {
  const folder = folderWith({
    'secret.txt': 'SECRET',
    'dist-other/secret.txt': 'SECRET',
    'src/index.html': page('<p>home</p>'),
    'src/my docs/index.html': page('<p>docs</p>'),
    'src/wide.html': Buffer.from('\ufeff<!doctype html><p>é</p>', 'utf16le'),
    'src/film.mp4': '0123456789',
    'src/note.txt': 'é',
    'src/empty.bin': '',
    'src/red.png': RED,
    ...Object.fromEntries(
      ['a.css', 'a.js', 'a.mjs', 'a.svg', 'a.json', 'a.wasm', 'a.woff2', 'plain'].map((name) => [`src/${name}`, ' ']),
    ),
  });
  const { ask, url } = await serving(context, folder);
  const target = path.join(folder, 'dist');

  await context.test('a page gets the client, and its file does not', async () => {
    assert.match(url, /^http:\/\/127\.0\.0\.1:\d+\/$/);
    const { status, headers, text } = await ask('/?x=1');
    assert.deepEqual(
      [status, headers['content-type'], headers['cache-control']],
      [200, 'text/html; charset=utf-8', 'no-store'],
    );
    assert.match(text, CLIENT);
    assert.equal(text.replace(CLIENT, ''), fs.readFileSync(path.join(target, 'index.html'), 'utf8'));
    assert.doesNotMatch(JSON.stringify(snapshot(target)), /groundup/);
    assert.match((await ask('/wide.html')).bytes.toString('utf16le'), /^\ufeff<!doctype html><script .*é/i);
    assert.doesNotMatch((await ask('/', { headers: { 'sec-fetch-dest': 'empty' } })).text, CLIENT);
  });

  await context.test('media types', async () => {
    for (const [name, type] of Object.entries({
      'a.css': 'text/css',
      'a.js': 'text/javascript',
      'a.mjs': 'text/javascript',
      'a.svg': 'image/svg+xml',
      'a.json': 'application/json',
      'a.wasm': 'application/wasm',
      'a.woff2': 'font/woff2',
      'film.mp4': 'video/mp4',
      'note.txt': 'text/plain; charset=utf-8',
      plain: 'application/octet-stream',
    })) {
      assert.equal((await ask(`/${name}`)).headers['content-type'], type, name);
    }
    assert.deepEqual((await ask('/red.png')).bytes, RED);
    assert.equal((await ask('/note.txt')).text, 'é');
    assert.equal((await ask('/empty.bin')).status, 200);
  });

  await context.test('a folder gives its index, after a redirect for the slash', async () => {
    for (const pathname of ['/my%20docs?a=1', '//my%20docs?a=1']) {
      const { status, headers } = await ask(pathname);
      assert.deepEqual([status, headers.location], [301, '/my%20docs/?a=1']);
    }
    assert.match((await ask('/my%20docs/')).text, /docs/);
    assert.equal((await ask('/index.html/')).status, 404);
  });

  await context.test('ranges', async () => {
    for (const [range, ...expected] of [
      ['bytes=2-4', 206, 'bytes 2-4/10', '234'],
      ['bytes=7-', 206, 'bytes 7-9/10', '789'],
      ['bytes=-2', 206, 'bytes 8-9/10', '89'],
      ['bytes=8-99', 206, 'bytes 8-9/10', '89'],
      ['bytes=10-', 416, 'bytes */10', 'The range is outside the file.\n'],
      ['bytes=4-2', 200, undefined, '0123456789'],
      ['bytes=0-1,4-5', 200, undefined, '0123456789'],
    ]) {
      const { status, headers, text } = await ask('/film.mp4', { headers: { range } });
      assert.deepEqual([status, headers['content-range'], text], expected, range);
    }
  });

  await context.test('only GET and HEAD', async () => {
    const head = await ask('/film.mp4', { method: 'HEAD' });
    assert.deepEqual([head.status, head.headers['content-length'], head.text], [200, '10', '']);
    assert.equal((await ask('/.groundup/events', { method: 'HEAD' })).status, 200);
    for (const method of ['POST', 'PUT', 'DELETE', 'OPTIONS']) {
      const { status, headers } = await ask('/', { method });
      assert.deepEqual([status, headers.allow], [405, 'GET, HEAD']);
    }
  });

  await context.test('the 404 page shows the path as text', async () => {
    const { status, text } = await ask('/%3Cb%3E"');
    assert.equal(status, 404);
    assert.match(text, /&lt;b&gt;/);
    assert.doesNotMatch(text, /<b>/);
  });

  await context.test('nothing outside the target', async () => {
    write(target, {
      '.groundup-stage-1/a.txt': 'SECRET',
      '.git/config': 'SECRET',
      '.env': 'SECRET',
      'linked/.keep': '',
    });
    fs.symlinkSync(path.join(folder, 'secret.txt'), path.join(target, 'link.txt'));
    fs.symlinkSync(path.join(folder, 'secret.txt'), path.join(target, 'linked/index.html'));
    fs.symlinkSync(path.join(folder, 'dist-other'), path.join(target, 'out'));
    fs.symlinkSync('.groundup-stage-1', path.join(target, 'stage'));
    fs.symlinkSync('film.mp4', path.join(target, 'own.mp4'));
    for (const [expected, paths] of [
      [
        400,
        [
          '/../secret.txt',
          '/%2e%2e/secret.txt',
          '/..%2fsecret.txt',
          '/..%5csecret.txt',
          '/..\\secret.txt',
          '/a.js%00',
          '/%',
          '*',
        ],
      ],
      [
        404,
        [
          '/%252e%252e/secret.txt',
          `/${folder}/secret.txt`,
          '/link.txt',
          '/linked/',
          '/out/secret.txt',
          `/${'a'.repeat(5000)}`,
        ],
      ],
      [404, ['/.groundup-stage-1/a.txt', '/%2Egroundup-stage-1/a.txt', '/stage/a.txt', '/.git/config', '/.env']],
    ]) {
      for (const pathname of paths) {
        const { status, text } = await ask(pathname);
        assert.deepEqual([status, text.includes('SECRET')], [expected, false], pathname);
      }
    }
    assert.equal((await ask('/own.mp4')).text, '0123456789');
  });

  await context.test('a foreign Host is refused', async () => {
    for (const pathname of ['/', '/.groundup/state', '/.groundup/events']) {
      for (const host of ['other.example', 'localhost.example:80', '127.0.0.1.example', 'a@localhost', '192.0.2.1']) {
        assert.equal((await ask(pathname, { headers: { host } })).status, 403, host);
      }
    }
    for (const host of ['LOCALHOST:1', 'app.localhost', '[::1]:80'])
      assert.equal((await ask('/', { headers: { host } })).status, 200, host);
  });
});

test('the default port moves on when it is taken', async (context) => {
  const first = await serving(context, folderWith({ 'src/index.html': 'one' }), []);
  const second = await serving(context, folderWith({ 'src/index.html': 'two' }), []);
  assert.notEqual(second.url, first.url);
  assert.match((await second.ask('/')).text, /^two/);
});

test('a port that is asked for and taken, or is no port, ends the command', async (context) => {
  const holder = net.createServer().listen(0, '127.0.0.1');
  context.after(() => holder.close());
  await once(holder, 'listening');
  const cwd = folderWith({ 'src/index.html': '' });
  const taken = cli(['serve', '--port', String(holder.address().port)], { cwd });
  assert.equal(taken.status, 1);
  assert.match(taken.stderr, /it is in use/);
  for (const port of ['http', '70000', '1.5']) assert.equal(cli(['serve', '--port', port], { cwd }).status, 2);
});

test('several maps are served as one site', async (context) => {
  const map = (name) => JSON.stringify({ target: name, entries: { [`${name}.html`]: `${name}.txt` } });
  const folder = folderWith({ 'a.json': map('a'), 'b.json': map('b'), 'a.txt': 'first', 'b.txt': 'second' });
  const { ask } = await serving(context, folder, ['a.json', 'b.json', '--port', '0']);
  assert.match((await ask('/a.html')).text, /^first/);
  assert.match((await ask('/b.html')).text, /^second/);
});
