'use strict';
// `publicPath` leaves on the page's origin what has to be there.
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { verify } = require('groundup-native');
const { RED, built, folderWith, page, script, sheet } = require('../support/site.js');

const CDN = 'https://cdn.example/v1/';
const common = { 'a.png': RED, 'f.woff2': '', 's.css': '@font-face { src: url(f.woff2) }', 'app.js': '' };
const policy = (content) => `<meta http-equiv="Content-Security-Policy" content="${content}">`;
const html = (head = '', tag = script('app.js')) => page(`<img src="a.png">${tag}`, head + sheet('s.css'));

/** Each site, with the files that move. */
const sites = {
  'nothing in the way': [{}, 's.css a.png app.js'],
  'a worker beside a module': [
    {
      'index.html': html('', script('app.js', 'type="module"')),
      'app.js': 'import "./b.js"',
      'b.js': 'new Worker(new URL("w.js", import.meta.url))',
      'w.js': '',
    },
    's.css a.png',
  ],
  'an import from the root': [
    { 'index.html': html('', script('app.js', 'type="module"')), 'app.js': 'import "/b.js"', 'b.js': '' },
    's.css a.png',
  ],
  'a script that reads pixels': [{ 'app.js': 'pen.getImageData(0, 0, 1, 1)' }, 's.css app.js'],
  'a script that reads rules': [{ 'app.js': 'look.cssRules' }, 'a.png app.js'],
  'a font that a script preloads': [{ 'app.js': 'preload("f.woff2")' }, 'a.png app.js'],
  'a filter in an SVG file': [{ 's.css': 'p { filter: url(f.svg#blur) }', 'f.svg': '' }, 'a.png app.js'],
  'a policy that allows the CDN': [
    { 'index.html': html(policy("default-src 'self' *.example")) },
    's.css a.png app.js',
  ],
  "the page's policy": [{ 'index.html': html(policy("script-src 'self'; img-src https:")) }, 's.css a.png', 'pinned'],
  "the server's policy": [{ _headers: "/*\n  Content-Security-Policy: font-src 'self'" }, 'a.png app.js', 'pinned'],
};
for (const [what, [files, moved, ...codes]] of Object.entries(sites)) {
  test(`with ${what}, publicPath takes ${moved}`, async () => {
    const site = await built({ ...common, 'index.html': html(), ...files }, { publicPath: CDN, hash: false });
    assert.equal(
      site
        .read('index.html')
        .match(/(?<=cdn\.example\/v1\/)[\w.]+/g)
        .join(' '),
      moved,
    );
    assert.deepEqual(
      site.warnings.map(({ code }) => code),
      codes,
    );
  });
}

test("a relative publicPath starts from the site's root", async () => {
  const files = { 'docs/a.html': page('<p>text</p>', sheet('../s.css')), 's.css': 'p { color: red }' };
  for (const [publicPath, url] of [
    ['./', '../s.css'],
    ['static', '../static/s.css'],
  ]) {
    const { read, source, target } = await built(files, { publicPath, hash: false });
    assert.equal(read('docs/a.html').match(/href="?([^">]+)/)[1], url);
    assert.equal((await verify({ source, target, publicPath, pictures: folderWith() })).pages[0].status, 'same');
  }
});
