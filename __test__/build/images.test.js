'use strict';
const assert = require('node:assert/strict');
const { createHash } = require('node:crypto');
const fs = require('node:fs');
const { test } = require('node:test');
const { crc32, deflateSync } = require('node:zlib');
const { PNG } = require('pngjs');
const { outside } = require('../../scripts/outside.js');
const { assertSame } = require('../support/browser.js');
const { built, chooser, listing, page, sheet } = require('../support/site.js');

const packages = outside({ gentelella: '1.4.0', 'jpeg-js': '0.4.4' });
const jpeg = packages.require('jpeg-js');
const pixelsOf = (bytes) => (bytes[0] === 0xff ? jpeg.decode(bytes) : PNG.sync.read(bytes)).data;

const digestOf = (bytes) => `sha256-${createHash('sha256').update(bytes).digest('base64')}`;

const picture = {
  width: 48,
  height: 24,
  data: Buffer.from(Array.from({ length: 48 * 24 * 4 }, (_, at) => (at % 4 === 3 ? 255 : (at >> 4) % 200))),
};
const loosePng = PNG.sync.write(Object.assign(new PNG(picture), picture), { deflateLevel: 0 });
const plainJpeg = jpeg.encode(picture, 90).data;
/** Orientation 6: a quarter turn. */
const EXIF = Buffer.from('4d4d002a00000008000101120003000000010006000000000000', 'hex');

function jpegWith(...segments) {
  const spelled = segments.map(([marker, data]) =>
    Buffer.concat([Buffer.from([0xff, marker, (data.length + 2) >> 8, (data.length + 2) & 255]), data]),
  );
  return Buffer.concat([plainJpeg.subarray(0, 2), ...spelled, plainJpeg.subarray(2)]);
}

function pngWith(name, data) {
  const chunk = Buffer.concat([Buffer.alloc(4), Buffer.from(name), data, Buffer.alloc(4)]);
  chunk.writeUInt32BE(data.length);
  chunk.writeUInt32BE(crc32(chunk.subarray(4, -4)), chunk.length - 4);
  return Buffer.concat([loosePng.subarray(0, 33), chunk, loosePng.subarray(33)]);
}

test("Gentelella's images get smaller, and each has the same pixels", async (context) => {
  const folder = packages.file('gentelella', 'production', 'images');
  const files = Object.fromEntries(listing(folder).map((name) => [name, fs.readFileSync(`${folder}/${name}`)]));
  const site = await built(files, { images: true });
  const sizes = [0, 0];
  for (const [name, before] of Object.entries(files).filter(([one]) => /\.(png|jpg)$/.test(one))) {
    const after = site.read(name, null);
    assert.ok(after.length <= before.length && pixelsOf(after).equals(pixelsOf(before)), name);
    sizes[0] += before.length;
    sizes[1] += after.length;
  }
  context.diagnostic(`${sizes[0]} -> ${sizes[1]} bytes`);
  assert.ok(sizes[1] < sizes[0] * 0.97);
});

test('orientation and colour profiles stay, and other metadata goes', async () => {
  const profile = Buffer.alloc(300, 7);
  const files = {
    'index.html': page('<img src="turned.JPEG"><img src="turned.png">'),
    'turned.JPEG': jpegWith([0xe1, Buffer.concat([Buffer.from('Exif\0\0'), EXIF])], [0xfe, Buffer.from('a comment')]),
    'turned.png': pngWith('eXIf', EXIF),
    'profile.jpg': jpegWith([0xe2, Buffer.concat([Buffer.from('ICC_PROFILE\0\x01\x01'), profile])]),
    'profile.png': pngWith('iCCP', Buffer.concat([Buffer.from('p\0\0'), deflateSync(profile)])),
  };
  const site = await assertSame(files, { images: true });
  assert.match(site.elements[0], /^img \d+ \d+ 24 48 /);
  for (const name of Object.keys(files).slice(1)) assert.ok(site.read(name, null).length < files[name].length, name);
  assert.deepEqual(
    [
      ['turned.JPEG', 'a comment'],
      ['profile.jpg', profile],
      ['profile.png', 'iCCP'],
    ].map(([name, part]) => site.read(name, null).includes(part)),
    [false, true, true],
  );
});

test('hashes and embedded images are those of the smaller bytes', async () => {
  const files = {
    'index.html': `${sheet('a.css')}<img inline src="b.png"><link rel="preload" as="image" href="c.png" integrity="${digestOf(loosePng)}">`,
    'a.css': 'p { background: url(a.png) }',
  };
  const site = await built({ ...files, 'a.png': loosePng, 'b.png': loosePng, 'c.png': loosePng }, { images: true });
  const small = site.read('a.png', null);
  assert.ok(small.length < loosePng.length);
  assert.ok(site.read('index.html').includes(small.toString('base64')));
  assert.ok(site.read('index.html').includes(digestOf(small)));
  assert.equal(
    site.read('a.css'),
    (await built({ ...files, 'a.png': small, 'b.png': small, 'c.png': small })).read('a.css'),
  );
});

test('a damaged image is copied as it is, and no damage stops a build', async () => {
  const { below } = chooser(11);
  const files = {
    'cut.jpg': plainJpeg.subarray(0, -200),
    'cut.png': loosePng.subarray(0, 900),
    'empty.png': Buffer.alloc(0),
    'text.jpg': Buffer.from('no'),
  };
  const spoilt = Array.from({ length: 300 }, (_, index) => {
    const bytes = Buffer.from(index % 2 ? plainJpeg : loosePng);
    for (let count = 0; count < 3; count += 1) bytes[below(700)] = below(256);
    return [`${index}.${index % 2 ? 'jpg' : 'png'}`, bytes];
  });
  const site = await built({ ...files, ...Object.fromEntries(spoilt) }, { images: true });
  for (const [name, bytes] of Object.entries(files)) assert.deepEqual(site.read(name, null), bytes, name);
  assert.equal(site.names.length, 304);
});
