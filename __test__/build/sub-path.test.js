'use strict';
// Sites that are served under a path, as on GitHub Pages.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { check, inline, verify } = require('groundup-native');
const { serving } = require('../support/serving.js');
const { RED, block, built, folderWith, page, say, script, sheet } = require('../support/site.js');

const blog = {
  'index.html': page(`<p>text</p><a href="/blog/post/">post</a>${script('/blog/js/a.js')}`, sheet('/blog/look.css')),
  'post/index.html': page(block('js /blog/js/all.js', script('/blog/js/a.js')), sheet('/blog/look.css')),
  'look.css': 'p { color: green; background: url(/blog/a.png) }',
  'js/a.js': say('"a"'),
  'a.png': RED,
};

test('an evident sub-path is found, and build, check and verify follow it', async () => {
  const site = await built({ ...blog, 'spare.png': RED }, { prune: true, hash: 'names' });
  assert.deepEqual([site.base, site.warnings, site.pruned], ['/blog/', [], ['spare.png']]);
  assert.match(site.read('look.css'), /url\(\/blog\/a\.\w{10}\.png\)/);
  assert.match(site.read('post/index.html'), /"?\/blog\/js\/all\.\w{10}\.js/);
  assert.deepEqual((await check({ source: site.source })).findings, []);
  const { source, target } = site;
  const statuses = async () =>
    (await verify({ source, target, pictures: folderWith() })).pages.map((one) => one.status);
  assert.deepEqual(await statuses(), ['same', 'same']);
  fs.rmSync(path.join(target, site.manifest['look.css']));
  assert.deepEqual(await statuses(), ['differs', 'differs']);
});

test('a base tag shows the sub-path too', async () => {
  const site = await built({ 'index.html': page(script('a.js'), '<base href="/my app/v2/">'), 'a.js': '' });
  assert.deepEqual([site.base, site.warnings], ['/my%20app/v2/', []]);
  assert.match(site.read('index.html'), /a\.js\?v=/);
});

test('a slip in a URL is no sub-path, and its hint names the option', async () => {
  for (const html of [sheet('/css/look.css'), sheet('/old/look.css') + script('/a.js')]) {
    const site = await built({ 'index.html': page('', html), 'look.css': '', 'a.js': '' });
    assert.deepEqual([site.base, site.warnings.length], [undefined, 1]);
    assert.match(site.warnings[0].hint, /\bbase\b/);
  }
});

test('base names the sub-path, as a path or as a URL, and leaves the rest of the host alone', async () => {
  const files = { 'index.html': page(script('/static/a.js') + script('/b.js')), 'a.js': '', 'b.js': '' };
  for (const base of ['/static/', 'static', 'https://tea.example/static']) {
    const site = await built(files, { base });
    assert.deepEqual([site.base, site.warnings], ['/static/', []]);
    assert.match(site.read('index.html'), /\/static\/a\.js\?v=\w+"><\/script><script src=\/b\.js>/);
  }
  await assert.rejects(built(files, { base: '../up' }), { code: 'invalid-option' });
});

test("a full URL of the site's own origin pins its file", async () => {
  const files = { ...blog, 'feed.json': '["https://tea.example/blog/js/a.js"]' };
  assert.match((await built(files)).read('index.html'), /src=\/blog\/js\/a\.js>/);
});

test('inline takes base', async () => {
  const { html, warnings } = await inline(path.join(folderWith(blog), 'index.html'), { base: '/blog/' });
  assert.deepEqual([warnings, /data:image\/png/.test(html)], [[], true]);
});

test('serve puts the site under its sub-path', async (context) => {
  const { url, ask } = await serving(context, folderWith(blog), ['.', '--port', '0']);
  assert.match(url, /\/blog\/$/);
  const answers = await Promise.all(
    ['/', '/blog', '/blog/', '/blog/post/', '/blog/a.png', '/a.png'].map((one) => ask(one)),
  );
  assert.deepEqual(
    answers.map(({ status, headers }) => headers.location ?? status),
    ['/blog/', '/blog/', 200, 200, 200, 404],
  );
});
