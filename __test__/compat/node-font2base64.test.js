'use strict';
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const ours = require('groundup-native/compat/node-font2base64');
const { outside } = require('../../scripts/outside.js');
const { folderWith, snapshot } = require('../support/site.js');

const original = outside({ 'node-font2base64': '0.9.2' }).require('node-font2base64');

const bytes = (head) => Buffer.from(head.padEnd(64, '\xff'), 'latin1');
const FONTS = {
  'a.ttf': bytes('\0\x01\0\0\0'),
  'a.otf': bytes('OTTO\0'),
  'a.woff': bytes('wOFF\0\x01\0\0'),
  'a.woff2': bytes('wOF2\0\x01\0\0'),
  'a.eot': bytes(`${'x'.repeat(8)}\x01\0\x02${'x'.repeat(23)}LP`),
  'a.svg': '<?xml version="1.0"?><svg/>',
  'deep/b.woff': bytes('wOFF\0\x01\0\0b'),
};
const fonts = folderWith(FONTS);
const files = Object.keys(FONTS).map((name) => path.join(fonts, name));
const WOFF = original.encodeToDataSrcSync(path.join(fonts, 'a.woff'));
const face = (src) => `@font-face {\n  src: ${src};\n}`;
const inject = (css, options) => ours.injectBase64Sync.fromContent(fonts, css, options);

test('has the exports of the original, for require and import', async () => {
  assert.deepEqual(Object.keys(ours).sort(), Object.keys(original).sort());
  assert.deepEqual(Object.keys(ours.default).sort(), Object.keys(original.default).sort());
  assert.equal((await import('groundup-native/compat/node-font2base64')).injectBase64, ours.injectBase64);
});

test('encodes as the original does', async () => {
  for (const name of ['encodeToDataUrl', 'encodeToDataSrc', 'encodeToDataUrlSync', 'encodeToDataSrcSync']) {
    for (const input of [files, files[0], []]) assert.deepEqual(await ours[name](input), await original[name](input));
  }
});

test('takes the type from the content, and else from the name, in both twins', async () => {
  const folder = folderWith({ 'woff.ttf': FONTS['a.woff'], 'x.sfnt': 'x', 'bare.svg': '<svg/>', 'x.txt': 'x' });
  const odd = ['woff.ttf', 'x.sfnt', 'bare.svg', 'x.txt'].map((name) => path.join(folder, name));
  const expected = [
    original.encodeToDataUrlSync(path.join(fonts, 'a.woff')),
    'data:application/font-sfnt;charset=utf-8;base64,eA==',
    'data:image/svg+xml;charset=utf-8;base64,PHN2Zy8+',
    null,
  ];
  assert.deepEqual(ours.encodeToDataUrlSync(odd), expected);
  assert.deepEqual(await ours.encodeToDataUrl(odd), expected);
  assert.equal(await ours.encodeToDataSrc(odd[3]), null);
});

test('a missing font is the error of fs, and a promise rejects with it', async () => {
  assert.throws(() => ours.encodeToDataUrlSync(path.join(fonts, 'no.ttf')), { code: 'ENOENT' });
  await assert.rejects(ours.encodeToDataSrc([path.join(fonts, 'no.ttf')]), { code: 'ENOENT' });
});

for (const css of [
  "@font-face{font-family:A;src:url('../x/a.woff') format('woff')}",
  "@font-face{/* c */src:url(a.eot);src:local('A'), url(a.eot?#iefix) format('eot'),\n    url(no.ttf),url(a.svg#a);;}",
  '@font-face{src:local(A), local(B);src:b.woff}',
  '@font-face{src:url(no.woff)} a{background:url(a.svg)}',
  '@media print{@font-face{src:url(a.woff)}}',
  `@font-face{src:url(${'x/'.repeat(100)}a.woff)}`,
  '',
]) {
  test(`injects as the original does: ${JSON.stringify(css.slice(0, 60))}`, async () => {
    const expected = original.injectBase64Sync.fromContent(fonts, css);
    assert.deepEqual(inject(css), expected);
    assert.deepEqual(ours.injectBase64Sync.fromBuffer(fonts, Buffer.from(css)), expected);
    assert.deepEqual(await ours.injectBase64.fromContent([fonts, 'nowhere'], css), expected);
    assert.deepEqual(await ours.injectBase64.fromBuffer(fonts, Buffer.from(css)), expected);
  });
}

test('the options choose the same fonts, and the validator gets the same arguments', () => {
  const css = "@font-face{src:url('deep/b.woff#x'),url(b.woff),url(a.ttf)}";
  for (const options of [{ fontTypes: ['.ttf'] }, { fullpathMatch: true }, { fullpathMatch: true, root: fonts }]) {
    const [mine, theirs] = [ours, original].map(({ injectBase64Sync }) => {
      const calls = [];
      const validator = (...args) => calls.push(args) && args[0] === args[1];
      return [injectBase64Sync.fromContent(fonts, css, { ...options, validator }), calls];
    });
    assert.deepEqual(mine, theirs);
    assert.deepEqual(inject(css, options), theirs[0]);
  }
});

test('rewrites files as the original does', async () => {
  const styles = { 'a.css': face('url(a.woff)'), 'b/c.scss': face('url(a.ttf)'), 'd.less': 'a{b:c}', 'e.CSS': '{' };
  const [mine, theirs] = [folderWith(styles), folderWith(styles)];
  const options = { resave: false };
  assert.deepEqual(await ours.injectBase64(fonts, mine, options), original.injectBase64Sync(fonts, mine, options));
  assert.deepEqual(snapshot(mine), styles);
  assert.equal(ours.injectBase64Sync(fonts, mine), original.injectBase64Sync(fonts, theirs));
  assert.deepEqual(snapshot(mine), snapshot(theirs));
});

test('matches URLs in double quotes and with queries, and keeps a data URL whole', () => {
  assert.equal(inject(face('url("a.woff")')).content, face(WOFF));
  assert.equal(inject(face('url(a.woff?v=1#x) format("woff")')).content, face(WOFF));
  assert.equal(inject(face('url(data:x;base64,AA),url(a.woff)')).content, face(`url(data:x;base64,AA),\n${WOFF}`));
});

test('other rules, the byte order mark, line ends and a legacy encoding survive', () => {
  const folder = folderWith({
    'bom.css': '\uFEFF@font-face{src:url(a.woff)}\r\na{b:c}\r\n',
    'old.css': Buffer.from('/* \xe9 */@font-face{src:url(a.woff)}', 'latin1'),
  });
  assert.equal(inject('\uFEFF@font-face{src:url(a.woff)}').content, `\uFEFF${face(WOFF)}`);
  ours.injectBase64Sync(fonts, folder);
  assert.deepEqual(snapshot(folder), {
    'bom.css': `\xef\xbb\xbf${face(WOFF).replaceAll('\n', '\r\n')}\r\na{b:c}\r\n`,
    'old.css': `/* \xe9 */${face(WOFF)}`,
  });
});

test('malformed CSS throws, as in the original', () => {
  for (const { fromContent } of [ours.injectBase64Sync, original.injectBase64Sync]) {
    assert.throws(() => fromContent(fonts, 'a{'), { message: "undefined:1:3: missing '}'", line: 1, column: 3 });
    for (const css of ['a{b:c', 'words', 'a{b}', '/* a']) {
      assert.throws(() => fromContent(fonts, css), { message: /^undefined:1:\d+: / });
    }
  }
});

test('a failure is reported, names its file, and leaves every file as it was', async () => {
  const folder = folderWith({ 'a.css': face('url(a.woff)'), 'b.css': 'a{' });
  assert.throws(() => ours.injectBase64Sync(fonts, folder), /b\.css:1:3: missing '}'/);
  await assert.rejects(ours.injectBase64(fonts, folder), /b\.css/);
  assert.equal(fs.readFileSync(path.join(folder, 'a.css'), 'utf8'), face('url(a.woff)'));
});
