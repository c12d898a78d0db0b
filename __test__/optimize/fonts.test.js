'use strict';
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { inline } = require('groundup-native');
const { assertLooksSame, assertSame, visit } = require('../support/browser.js');
const { AWESOME, INTER, MATERIAL, MATERIAL_NAMES, ROBOTO } = require('../support/media.js');
const { built, folderWith, page, sheet } = require('../support/site.js');

const ONLY = { optimize: { fonts: true } };
const awesome = (body, head = '') => page(body, head + sheet('fa/css/font-awesome.css'));
const icon = (name) => `<i class="fa fa-${name}"></i>`;
const fontsIn = ({ requests }) => [...new Set(requests)].filter((name) => /\.(woff2?|ttf)$/.test(name));
const sizeOf = (site, name) => fs.statSync(path.join(site.target, name)).size;
const kindsIn = (visited) => fontsIn(visited).map((name) => (name.includes('.cut.') ? 'cut' : 'whole'));

const material = {
  'icons.woff2': MATERIAL,
  'a.css': '@font-face{font-family:M;src:url(icons.woff2)}i{font:24px M;overflow-wrap:normal;display:inline-block}',
};
const ligatures = (names) => page(names.map((name) => `<i>${name}</i>`).join(''), sheet('a.css'));

test('an icon font is cut down to the icons of the pages and their scripts', async () => {
  const body = `${icon('home')}<p></p><script>document.querySelector('p').className = 'fa fa-leaf'</script>`;
  const site = await assertSame({ ...AWESOME, 'index.html': awesome(body) }, ONLY);
  assert.deepEqual(kindsIn(site), ['cut']);
  assert.ok(sizeOf(site, fontsIn(site)[0]) < 2500);
});

for (const [kind, font] of Object.entries({ text: ROBOTO, variable: INTER }))
  test(`a ${kind} font draws as it did`, async () => {
    const css = '@font-face{font-family:T;font-weight:100 900;src:url(t.woff2)format("woff2")}body{font:30px T}';
    const body =
      '<p>AVATAR, office → crème</p><p style="font-weight:750;text-transform:uppercase">déjà vu 0123</p><input>';
    const site = await assertSame({ 'index.html': page(body, sheet('a.css')), 'a.css': css, 't.woff2': font }, ONLY);
    assert.deepEqual(kindsIn(site), ['cut']);
    assert.ok(sizeOf(site, fontsIn(site)[0]) < font.length * 0.8);
  });

test('a character and a class that no source file spells out still look right', async () => {
  const code = `const name = String.fromCharCode(98, 111, 108, 116);
    document.querySelector('i').className = 'fa fa-' + name;
    document.querySelector('p').className = ['note', name].join('-');
    document.querySelector('p').append(String.fromCharCode(32, 208, 248));`;
  const files = {
    ...AWESOME,
    'index.html': awesome(`<i></i>${icon('home')}<p>Tea</p><script>${code}</script>`, sheet('a.css')),
    'a.css': '@font-face{font-family:T;src:url(t.woff2)}p{font:40px T}.note-bolt{color:teal}.never{color:red}',
    't.woff2': ROBOTO,
  };
  const site = await assertSame(files, { optimize: true });
  assert.match(site.text, /Tea Ðø/);
  assert.match(site.elements.join(), /p .*rgb\(0, 128, 128\)/);
  assert.doesNotMatch(site.read('a.css'), /never/);
  assert.deepEqual(kindsIn(site).sort(), ['cut', 'cut', 'whole', 'whole']);
});

test('a page of all icons does not make the other pages carry them', async () => {
  const names = [...String(AWESOME['fa/css/font-awesome.css']).matchAll(/\.fa-([\w-]+):before/g)].map(
    ([, name]) => name,
  );
  const files = { ...AWESOME, 'index.html': awesome(icon('home')), 'all.html': awesome(names.map(icon).join('')) };
  const site = await assertSame(files, ONLY);
  assert.ok(sizeOf(site, fontsIn(site)[0]) < 2500);
  assertLooksSame(await visit(site.target, 'all.html'), await visit(site.source, 'all.html'));
});

test('an icon font that goes by names keeps those in use, and a page of all of them gets the whole font', async () => {
  const files = {
    ...material,
    'index.html': ligatures(['home', 'arrow_back']),
    'all.html': ligatures(MATERIAL_NAMES.slice(0, 600)),
  };
  const site = await assertSame(files, ONLY);
  assert.deepEqual(kindsIn(site), ['cut']);
  assert.ok(sizeOf(site, fontsIn(site)[0]) < 5000);
  const all = await visit(site.target, 'all.html');
  assertLooksSame(all, await visit(site.source, 'all.html'));
  assert.deepEqual(kindsIn(all), ['whole']);
});

test('keep adds the names of icons, and code that cannot be read keeps them all', async () => {
  const late = '<i id=a></i><script>a.append(atob("cGV0cw=="))</script>';
  const files = { ...material, 'index.html': page(`<i>home</i>${late}`, sheet('a.css')) };
  assert.deepEqual(kindsIn(await assertSame(files, { optimize: { fonts: { keep: 'pets' } } })), ['cut']);
  const remote = page('<i>home</i><script src="https://cdn.example/a.js"></script>', sheet('a.css'));
  assert.deepEqual(kindsIn(await assertSame({ ...material, 'index.html': remote }, ONLY)), ['whole']);
});

test('a preload follows the cut font, and a font that a script names stays whole', async () => {
  const css = '@font-face{font-family:T;src:url(t.woff2)}body{font-family:T}';
  const preload = '<link rel=preload as=font crossorigin href=t.woff2>';
  const files = { 'index.html': page('Tea', preload + sheet('a.css')), 'a.css': css, 't.woff2': ROBOTO };
  assert.deepEqual(kindsIn(await assertSame(files, ONLY)), ['cut']);
  const naming = page('Tea<script>var stored = ["t.woff2"]</script>', preload + sheet('a.css'));
  assert.deepEqual(kindsIn(await assertSame({ ...files, 'index.html': naming }, ONLY)), ['whole']);
});

test('a script that takes the URLs of images apart does not keep a font whole', async () => {
  const css = '@font-face{font-family:T;src:url(t.woff2)}body{font-family:T}';
  const body = 'Tea<script>function big(image) { return image.src.replace("small", "big") }</script>';
  const files = { 'index.html': page(body, sheet('a.css')), 'a.css': css, 't.woff2': ROBOTO };
  assert.deepEqual(kindsIn(await assertSame(files, ONLY)), ['cut']);
});

test('a damaged font gives a warning and is copied', async () => {
  const css = '@font-face{font-family:T;src:url(t.woff2)}';
  const site = await built(
    { 'index.html': page('Tea', sheet('a.css')), 'a.css': css, 't.woff2': ROBOTO.subarray(0, 9000) },
    ONLY,
  );
  assert.deepEqual(
    site.warnings.map(({ code, file }) => [code, path.basename(file)]),
    [['unreadable', 't.woff2']],
  );
  assert.deepEqual(site.read('t.woff2', null), ROBOTO.subarray(0, 9000));
  assert.doesNotMatch(site.read('a.css'), /cut/);
});

test('a single file has a font in one format, and with optimize only what it can show', async () => {
  const source = folderWith({ ...AWESOME, 'index.html': awesome(icon('home')) });
  for (const [options, most] of [
    [{}, 150_000],
    [{ optimize: true }, 6000],
  ]) {
    const { html, warnings } = await inline(path.join(source, 'index.html'), options);
    assert.deepEqual([html.match(/data:[^;,]+/g), warnings], [['data:font/woff2'], []]);
    assert.ok(html.length < most, `${html.length} bytes`);
    assertLooksSame(await visit(folderWith({ 'index.html': html })), await visit(source));
  }
});

test('under a size limit, the formats that no browser fetches are not embedded', async () => {
  const site = await built({ ...AWESOME, 'index.html': awesome(icon('home')) }, { inline: 200_000 });
  assert.deepEqual(site.read('index.html').match(/data:[^;,]+/g), ['data:font/woff2']);
});
