'use strict';
const assert = require('node:assert/strict');
const { createHash } = require('node:crypto');
const path = require('node:path');
const { test } = require('node:test');
const { serving } = require('../support/serving.js');
const { block, folderWith, page, script, sheet, write } = require('../support/site.js');
const { profileFor, tabOn } = require('../support/tabs.js');

const ink = (blue) => `p { color: rgb(0, 0, ${blue}) }`;
const shows = (tab, text) => tab.getByText(text).waitFor();
const overlayOf = (tab) => tab.locator('groundup-error');
const isMended = (tab) => overlayOf(tab).waitFor({ state: 'detached' });
const mark = (tab) => tab.evaluate(() => (window.isSamePage = true));
const isMarked = (tab) => tab.evaluate(() => window.isSamePage === true);

/** `waitForFunction` needs `eval`, which a policy may forbid. */
async function hasInk(tab, blue) {
  const read = () =>
    tab
      .locator('p')
      .first()
      .evaluate((p) => getComputedStyle(p).color);
  for (let tries = 0; tries < 400 && (await read()) !== `rgb(0, 0, ${blue})`; tries++) await tab.waitForTimeout(50);
  assert.equal(await read(), `rgb(0, 0, ${blue})`);
}

async function opened(context, files, args = []) {
  const folder = folderWith();
  const save = (changes) => write(path.join(folder, 'src'), changes);
  save(files);
  const [server, profile] = await Promise.all([
    serving(context, folder, ['--port', '0', ...args]),
    profileFor(context),
  ]);
  return { ...server, folder, profile, save, tab: await tabOn(profile, server.url) };
}

const writes = (text) => `document.querySelector("output").textContent = "${text}";`;
const site = {
  'index.html': page(`<p>text</p><output></output><inline src="part.html"/>${script('main.js')}`, sheet('main.css')),
  'main.js': writes('script one'),
  'main.css': ink(1),
  'part.html': '<b>part one</b>',
};

test('editing, breaking and mending a script, a sheet and a partial', async (context) => {
  const { tab, save } = await opened(context, site);
  for (const [name, contentOf, broken, isShown] of [
    ['main.js', (n) => writes(`script ${n}`), 'let = = 1', (n) => shows(tab, `script ${n}`)],
    ['main.css', ink, 'p { color: red', (n) => hasInk(tab, n)],
    ['part.html', (n) => `<b>part ${n}</b>`, '<inline src="absent.html"/>', (n) => shows(tab, `part ${n}`)],
  ]) {
    await mark(tab);
    save({ [name]: contentOf(2) });
    await isShown(2);
    save({ [name]: broken });
    const text = await overlayOf(tab).innerText();
    assert.ok(text.includes(`${name}:1:`) && text.includes(broken), text);
    await isShown(2);
    save({ [name]: contentOf(3) });
    await isShown(3);
    await isMended(tab);
    assert.equal(await isMarked(tab), name === 'main.css', name);
  }
});

const integrity = `integrity="sha256-${createHash('sha256').update(ink(1)).digest('base64')}"`;
const adds =
  '<script>document.head.append(Object.assign(document.createElement("link"), { rel: "stylesheet", href: "a" + ".css" }))</script>';
for (const [kind, head, name, more = {}, args = []] of [
  ['a hashed bundle', block('css all.css', sheet('b.css'), sheet('a.css')), 'a.css', { 'b.css': 'b { top: 0 }' }],
  ['a link with integrity', sheet('a.css', integrity), 'a.css'],
  ['a Less import', sheet('main.less'), 'a.less', { 'main.less': '@import "a";' }, ['--source-maps']],
  ['a Sass source', sheet('a.scss'), 'a.scss'],
  ['an unhashed import', sheet('main.css'), 'a.css', { 'main.css': '@import "a.css";' }, ['--no-hash']],
  ['a renamed sheet', sheet('a.css'), 'a.css', {}, ['--hash', 'names']],
  ['an inlined sheet', `<style>b { top: 0 }</style>${sheet('a.css', 'inline')}`, 'a.css'],
  ['a sheet that a script adds', adds, 'a.css'],
]) {
  test(`${kind} is swapped without a reload`, async (context) => {
    const { tab, save } = await opened(
      context,
      { 'index.html': page('<p>text</p>', head), [name]: ink(1), ...more },
      args,
    );
    await hasInk(tab, 1);
    await mark(tab);
    for (const blue of [2, 30]) {
      save({ [name]: ink(blue), [`${name}~`]: `an editor's backup ${blue}` });
      await hasInk(tab, blue);
    }
    await tab.waitForFunction(() => document.querySelectorAll('link').length <= 1);
    assert.ok(await isMarked(tab));
  });
}

test('a script that was edited while a sheet was broken is not missed', async (context) => {
  const { tab, save } = await opened(context, site);
  save({ 'main.css': 'p {', 'main.js': writes('script two') });
  await overlayOf(tab).waitFor();
  save({ 'main.css': ink(2) });
  await shows(tab, 'script two');
  await hasInk(tab, 2);
});

test('a page opened while the first build is broken shows the error as text, and then the site', async (context) => {
  const broken = '<img src=x onerror="window.ran=1"><!-- build:js a.js -->';
  const { tab, save } = await opened(context, { 'index.html': broken });
  const text = await overlayOf(tab).innerText();
  assert.ok(text.includes(broken) && text.includes('index.html:1:35') && text.includes('Hint: '), text);
  assert.equal(await tab.locator('img').count(), 0);
  await tab.getByRole('button', { name: 'Hide' }).click();
  await isMended(tab);
  save({ 'index.html': '<p>mended</p>' });
  await shows(tab, 'mended');
});

test('a strict policy still holds for the page, and a legacy encoding survives', async (context) => {
  const policy = `default-src 'none'; style-src 'self'; require-trusted-types-for 'script'`;
  const head = `<!doctype html><meta http-equiv="Content-Security-Policy" content="${policy}"><meta charset="windows-1251">`;
  const legacy = (text) =>
    Buffer.from(`${head}${sheet('a.css')}<p>\xe4\xe0 ${text}</p><script>window.ran = 1</script>`, 'latin1');
  const { tab, save } = await opened(context, { 'index.html': legacy('one'), 'a.css': ink(1) });
  save({ 'index.html': legacy('two') });
  await shows(tab, 'да two');
  const blocked = await tab.evaluate(async () => [
    window.ran,
    await fetch('/a.css').catch(() => 'refused'),
    document.compatMode,
  ]);
  assert.deepEqual(blocked, [undefined, 'refused', 'CSS1Compat']);
  await mark(tab);
  save({ 'a.css': 'p {' });
  assert.equal(await overlayOf(tab).evaluate((overlay) => getComputedStyle(overlay).position), 'fixed');
  save({ 'a.css': ink(2) });
  await hasInk(tab, 2);
  assert.ok(await isMarked(tab));
});

test('eight tabs all keep up, also when the first closes and the server restarts', async (context) => {
  const { tab, save, profile, url, stop, folder } = await opened(context, { 'index.html': '<p>one</p>' });
  const tabs = [];
  while (tabs.length < 8) tabs.push(await tabOn(profile, url));
  await tab.close();
  save({ 'index.html': '<p>two</p>' });
  await Promise.all(tabs.map((one) => shows(one, 'two')));
  await stop();
  save({ 'index.html': '<p>three</p>' });
  await serving(context, folder, ['--port', new URL(url).port]);
  await Promise.all(tabs.map((one) => shows(one, 'three')));
  assert.deepEqual(await Promise.all(tabs.map((one) => one.innerText('body'))), Array(8).fill('three'));
});

test('a page without Web Locks, as on a network address, keeps up too', async (context) => {
  const { tab, save, profile, url } = await opened(context, { 'index.html': '<p>one</p>' });
  await tab.close();
  await profile.addInitScript('delete Navigator.prototype.locks');
  const other = await tabOn(profile, `${url}later/`);
  assert.equal(await other.title(), 'Not found');
  save({ 'later/index.html': '<title>Later</title><p>here now</p>' });
  await shows(other, 'here now');
  assert.equal(await other.title(), 'Later');
});
