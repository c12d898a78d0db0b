'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { assertLooksSame, visit } = require('../support/browser.js');
const { BLUE, RED, built, page, script } = require('../support/site.js');
const { slowServer } = require('../support/slow-server.js');
const { profileFor, tabOn } = require('../support/tabs.js');

const ONLY = { optimize: { lazy: true } };
const FAR = '<div style="height:9000px"></div>';
const SIZED = '<img src=b.png width=60 height=60>';
const siteWith = (body, css = '') =>
  built({ 'index.html': page(body, `<style>${css}</style>`), 'a.png': RED, 'b.png': BLUE }, ONLY);
const isLazy = async (...parts) => (await siteWith(...parts)).read('index.html').includes('loading');

test('an image below the first screen loads when the visitor comes near it, and nothing moves', async (context) => {
  const site = await siteWith(
    `<img src=a.png width=40 height=40>${FAR}${SIZED}<p>End`,
    'img{max-width:100%;height:auto}',
  );
  assertLooksSame(await visit(site.target), await visit(site.source));
  const { origin, asked } = await slowServer(context, site.target);
  const tab = await tabOn(await profileFor(context), `${origin}/index.html`);
  assert.deepEqual(asked, ['/index.html', '/a.png']);
  await tab.locator('p').scrollIntoViewIfNeeded();
  await tab.waitForFunction(() => document.images[1].naturalWidth === 60);
});

test('text and the heights in sheets tell where the first screen ends, and a menu does not', async () => {
  assert.ok(await isLazy(`${'<p>A paragraph about tea.</p>'.repeat(40)}${SIZED}`));
  assert.ok(
    await isLazy(`<header></header><section></section>${SIZED}`, 'header{height:100vh}section{min-height:30rem}'),
  );
  assert.ok(!(await isLazy(`<nav>${'<p>Link</p>'.repeat(90)}</nav><h1>Tea</h1>${SIZED}`)));
});

test('a sheet may fix the room of an image', async () => {
  assert.ok(await isLazy(`${FAR}<p class=team><img src=b.png>`, '.team img{width:3rem;height:3rem}'));
  assert.ok(!(await isLazy(`${FAR}<p class=other><img src=b.png>`, '.team img{width:3rem;height:3rem}')));
});

for (const [reason, body, css] of [
  ['it has no size', '<img src=b.png>'],
  ['a rule may free both its sides', SIZED, '@media (max-width:600px){img{width:auto;height:auto}}'],
  ['its attributes give another shape than it has', '<img src=b.png width=60 height=20>', 'img{height:auto}'],
  ['it is there to be counted', '<img src=b.png width=1 height=1>'],
  ['a handler waits for it', '<img src=b.png width=60 height=60 onload=start()>'],
  ['a script draws images', `${SIZED}<script>onload = () => pen.drawImage(document.images[0], 0, 0)</script>`],
  [
    'a script that cannot be read may look for it',
    SIZED.replace('>', ' id=logo>') + script('https://cdn.example/a.js'),
  ],
])
  test(`an image loads with the page if ${reason}`, async () => assert.ok(!(await isLazy(FAR + body, css))));
