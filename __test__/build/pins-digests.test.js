'use strict';
// Digests of files and of inline code.
const assert = require('node:assert/strict');
const { createHash } = require('node:crypto');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { assertSame } = require('../support/browser.js');
const { RED, block, built, cli, folderWith, page, say, script, sheet } = require('../support/site.js');

const labelled = (text, algorithm = 'sha256') => `${algorithm}-${createHash(algorithm).update(text).digest('base64')}`;
const hex = (text, algorithm) => createHash(algorithm).update(text).digest('hex');
const LIB = `// A comment.\n${say('"lib"')}\n`;
const INLINE = '\n  var  answer = 42 ;\n';
const policy = `script-src '${labelled(INLINE)}'`;

const servers = {
  'site/_headers': `/*\n  Content-Security-Policy: ${policy}\n`,
  'site/docs/.HTACCESS': `Header set Content-Security-Policy "${policy}"`,
  'site/Web.Config': Buffer.from(`\uFEFF<add value="${policy.replaceAll("'", '&apos;')}"/>`, 'utf16le'),
  'site/web.config': Buffer.from(`<add value="${policy}"/>`, 'utf16le'),
  'site/.htaccess': Buffer.from(`# caf\xE9\nHeader set Content-Security-Policy "${policy}"`, 'latin1'),
  'netlify.toml': `Content-Security-Policy = "${policy}"`,
  'vercel.json': JSON.stringify({ value: policy }).replaceAll('/', '\\/').replaceAll('+', '\\u002B'),
  'deploy/nginx.conf': `add_header Content-Security-Policy "${policy}";`,
};
for (const [name, content] of Object.entries(servers)) {
  test(`inline code whose digest is in ${name} stays as written`, () => {
    const html = page(`<script>${INLINE}</script><script>var  other</script>`);
    const cwd = folderWith({ 'site/index.html': html, [name]: content });
    assert.equal(cli(['build', 'site'], { cwd }).status, 0);
    const written = fs.readFileSync(path.join(cwd, 'dist/index.html'), 'utf8');
    assert.ok(written.includes(`<script>${INLINE}</script><script>var other;</script>`), written);
  });
}

test("what a pinned style names keeps its URL, and the server's policy keeps files out of the page", async () => {
  const css = 'p { background: url(a.png) }';
  const files = {
    'index.html': page(script('a.js'), `<style>${css}</style>`),
    _headers: `/*\n  Content-Security-Policy: default-src 'self' '${labelled(css)}'`,
    'a.js': LIB,
    'a.png': RED,
  };
  const site = await built(files, { hash: 'names', prune: true, inline: 4096 });
  assert.ok(site.read('index.html').includes(css));
  assert.deepEqual(site.names, ['_headers', site.manifest['a.js'], 'a.png', 'index.html']);
});

for (const algorithm of ['md5', 'sha1', 'sha256']) {
  test(`a page and a sheet with an ${algorithm} revision keep their bytes, and what they load its URL`, async () => {
    const files = {
      'index.html': page(`<!-- Note -->${script('a.js', `integrity="${labelled(LIB)}"`)}`, sheet('s.css')),
      's.css': 'p { background: url(a.png) }',
      'a.js': LIB,
      'a.png': RED,
    };
    const list = [
      ['/', 'index.html'],
      ['s.css', 's.css'],
    ].map(([url, name]) => ({ url, revision: hex(files[name], algorithm) }));
    const site = await assertSame({ ...files, 'sw.js': `store(${JSON.stringify(list)})` }, { hash: 'names' });
    for (const name of ['index.html', 's.css', 'a.js']) assert.equal(site.read(name), files[name]);
    assert.deepEqual([site.title, site.warnings], ['[lib]', []]);
  });
}

test('a page that has to keep its bytes says so if it has a block', async () => {
  const html = block('js all.js', script('a.js'));
  const site = await built({ 'index.html': html, 'a.js': '', 'sw.js': `store("index.html", "${hex(html, 'md5')}")` });
  assert.deepEqual([site.read('index.html'), site.warnings.map(({ code }) => code)], [html, ['pinned']]);
});

for (const [where, holder] of Object.entries({
  'a script': `<script>var promised = "${labelled(LIB, 'sha384')}"</script>`,
  'an import map': `<script type="importmap">{ "integrity": { "./lib.js": "${labelled(LIB)}" } }</script>`,
  'a data attribute': `<div data-integrity="${labelled(LIB, 'sha512')}"></div>`,
  "a tag with the site's full URL": script('https://tea.example/lib.js', `integrity="${labelled(LIB)}"`),
})) {
  test(`a file whose digest is in ${where} keeps its bytes for every page`, async () => {
    const site = await built({ 'index.html': page(holder), 'b.html': page(script('lib.js')), 'lib.js': LIB });
    assert.equal(site.read('lib.js'), LIB);
  });
}

test('an image whose digest the site holds is not recompressed', async () => {
  const files = { 'index.html': page('<img src="a.png">'), 'a.png': RED };
  const site = await built({ ...files, 'list.json': `{"a.png":"${hex(RED, 'sha1')}"}` }, { images: true });
  assert.deepEqual(site.read('a.png', null), RED);
  assert.notDeepEqual((await built(files, { images: true })).read('a.png', null), RED);
});

for (const options of [{}, { bundle: true }, { inline: 'all' }]) {
  test(`a wrong integrity stays wrong, with a warning, with ${JSON.stringify(options)}`, async () => {
    const html = page(script('a.js', `integrity="${labelled('approved')}"`) + script('b.js'));
    const site = await assertSame({ 'index.html': html, 'a.js': say('"a"'), 'b.js': say('"b"') }, options);
    assert.equal(site.title, '[b]');
    assert.ok(site.warnings.some(({ code }) => code === 'integrity'));
  });
}

test('a style attribute that a policy allows by its hash stays under max', async () => {
  const style = 'color: red; margin: 0px';
  const meta = `<meta http-equiv="Content-Security-Policy" content="style-src 'unsafe-hashes' '${labelled(style)}'">`;
  const site = await assertSame({ 'index.html': page(`<p style="${style}">text</p>`, meta) }, { minify: 'max' });
  assert.ok(site.read('index.html').includes(style));
});
