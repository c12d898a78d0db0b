'use strict';
const assert = require('node:assert/strict');
const { createHash } = require('node:crypto');
const path = require('node:path');
const { test } = require('node:test');
const { PNG } = require('pngjs');
const { inline } = require('groundup-native');
const { assertSame, visit } = require('../support/browser.js');
const { photo } = require('../support/media.js');
const { built, chooser, folderWith, page, sheet } = require('../support/site.js');

const ONLY = { optimize: { photos: true } };
const isJpeg = (bytes) => bytes[0] === 0xff && bytes[1] === 0xd8;

/** Blocks of a few colours, as in a screenshot, some of them transparent. */
function drawing() {
  const [image, { pick }] = [new PNG({ width: 320, height: 200 }), chooser(7)];
  const colours = Array.from({ length: 1000 }, () =>
    pick([
      [250, 0, 0, 255],
      [0, 90, 200, 255],
      [0, 0, 0, 0],
    ]),
  );
  for (let at = 0; at < 320 * 200; at += 1) image.data.set(colours[((at / 2560) | 0) * 40 + ((at % 320) >> 3)], at * 4);
  return PNG.sync.write(image, { deflateLevel: 1 });
}

test('photos become WebP in tags, sets and sheets, and look as they did', async () => {
  const body = '<img src="a.jpg" width=400><img srcset="b.jpg 2x"><div></div>';
  const css = 'div{height:200px;background:url(c.jpg)}';
  const files = {
    'index.html': page(body, sheet('a.css')),
    'a.css': css,
    'a.jpg': photo(1),
    'b.jpg': photo(2),
    'c.jpg': photo(3),
  };
  const site = await built(files, ONLY);
  const [was, now] = [await visit(site.source), await visit(site.target)];
  assert.deepEqual(now.requests, ['a.css', 'a.webp', 'b.webp', 'c.webp', 'index.html']);
  assert.deepEqual(now.elements, was.elements);
  const [before, after] = [was, now].map(({ picture }) => PNG.sync.read(picture).data);
  const steps = before.map((value, at) => Math.abs(value - after[at]));
  assert.ok(steps.filter((step) => step > 48).length < 20 && steps.reduce((a, b) => a + b) / steps.length < 2);
  assert.ok(site.read('a.jpg', null).length < photo(1).length * 0.8);
  // Another site may link to it.
  assert.ok(site.names.includes('a.jpg'));
});

test('a drawing keeps every pixel', async () => {
  const site = await assertSame(
    { 'index.html': page('<body bgcolor=yellow><img src=a.png>'), 'a.png': drawing() },
    ONLY,
  );
  assert.ok(site.requests.includes('a.webp'));
});

test('a higher quality gives more bytes, and no file grows', async () => {
  const sizeAt = async (quality) =>
    (await built({ 'index.html': '<img src=a.jpg>', 'a.jpg': photo(1) }, { optimize: { photos: { quality } } })).read(
      'a.jpg',
      null,
    ).length;
  const [low, high, highest] = [await sizeAt(50), await sizeAt(75), await sizeAt(95)];
  assert.ok(low < high && high <= highest && highest <= photo(1).length, `${low}, ${high}, ${highest}`);
});

for (const [reason, body, more] of [
  ['a script names it', '<img src=img/a.jpg><script>preload("img/a.jpg")</script>'],
  ['a script may put its name together', '<img src=img/a.jpg><script>preload(`img/${name}.jpg`)</script>'],
  [
    'a script takes its URL apart',
    '<img src=img/a.jpg><script>var url = image.src; big = url.replace("a", "b")</script>',
  ],
  ['a handler passes its URL on', '<img src=img/a.jpg onclick="enlarge(this.src)">'],
  ['a link leads to it', '<a href=img/a.jpg><img src=img/a.jpg></a>'],
  ['it is an icon', '<link rel=apple-touch-icon href=img/a.jpg>'],
  [
    'it is the fallback of a picture',
    '<picture><source type=image/avif srcset=b.avif><img src=img/a.jpg></picture>',
    { 'b.avif': 'x' },
  ],
  ['nothing leads to it', ''],
])
  test(`a photo keeps its name and format if ${reason}`, async () => {
    const site = await built({ 'index.html': page(body), 'img/a.jpg': photo(4), ...more }, ONLY);
    assert.ok(!site.names.some((name) => name.endsWith('.webp')));
    const bytes = site.read('img/a.jpg', null);
    assert.ok(isJpeg(bytes) && bytes.length < photo(4).length * 0.9, `${bytes.length} bytes`);
  });

test('photos keep their format for a browser without WebP', async () => {
  const files = { 'index.html': '<img src=a.jpg>', 'a.jpg': photo(1) };
  const nameFor = async (targets) => (await built(files, { ...ONLY, targets })).manifest['a.jpg'];
  assert.deepEqual([await nameFor('safari 13'), await nameFor('safari 14')], ['a.jpg', 'a.webp']);
});

test('a digest and exclude keep the bytes', async () => {
  const list = JSON.stringify({ 'a.jpg': createHash('sha1').update(photo(1)).digest('hex') });
  const files = {
    'index.html': '<img src=a.jpg><img src=art/b.jpg>',
    'list.json': list,
    'a.jpg': photo(1),
    'art/b.jpg': photo(2),
  };
  const site = await built(files, { optimize: { exclude: 'art' } });
  assert.deepEqual([site.read('a.jpg', null), site.read('art/b.jpg', null)], [photo(1), photo(2)]);
});

test('a new name is never that of another file', async () => {
  const files = {
    'index.html': '<img src=a.jpg><img src=a.png><img src=b.jpg>',
    'a.jpg': photo(1),
    'a.png': drawing(),
    'b.jpg': photo(2),
    'b.webp': 'own',
  };
  const site = await built(files, ONLY);
  assert.equal(site.read('index.html'), '<img src="a.jpg.webp"><img src="a.png.webp"><img src="b.jpg.webp">');
  assert.equal(site.read('b.webp'), 'own');
});

test('a damaged photo gives a warning and is copied', async () => {
  const site = await built({ 'index.html': '<img src=a.jpg>', 'a.jpg': photo(1).subarray(0, 20_000) }, ONLY);
  assert.deepEqual(
    site.warnings.map(({ code, file }) => [code, path.basename(file)]),
    [['unreadable', 'a.jpg']],
  );
  assert.deepEqual(site.read('a.jpg', null), photo(1).subarray(0, 20_000));
});

test('a single file embeds the WebP', async () => {
  const { html } = await inline(page('<img src=a.jpg>'), { source: folderWith({ 'a.jpg': photo(1) }), optimize: true });
  assert.ok(html.includes('data:image/webp;base64,') && html.length < photo(1).length);
});

test('an SVG file is minified, keeps its title and shapes, and is left alone where XML could break', async () => {
  const svg = (inner) =>
    `<?xml version="1.0"?>\n<!-- Made by hand -->\n<svg xmlns="http://www.w3.org/2000/svg" xmlns:inkscape="x" width="90" height="40">\n  ${inner}\n</svg>\n`;
  const files = {
    'index.html': page('<img src=a.svg><img src=b.svg>'),
    'a.svg': svg(
      '<title>A cup</title> <rect inkscape:label="x" width="9" height="9"></rect> <path d="M 10.0 10.0 L 30.0 10.0 L 30.0 30.0"/>',
    ),
    'b.svg': svg('<text y="20"><tspan inkscape:role="line">Tea</tspan></text>'),
  };
  const site = await assertSame(files, { images: true });
  assert.match(
    site.read('a.svg'),
    /<title>A cup<\/title><rect width="9" height="9"\/><path d="[^ ]+ [^ ]+"\/><\/svg>$/,
  );
  assert.equal(site.read('b.svg'), files['b.svg']);
});
