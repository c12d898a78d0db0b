'use strict';
const assert = require('node:assert/strict');
const { createHash } = require('node:crypto');
const { test } = require('node:test');
const { assertSame, browser } = require('../support/browser.js');
const { RED, built, page, say, script, sheet } = require('../support/site.js');
const { slowServer } = require('../support/slow-server.js');
const { profileFor } = require('../support/tabs.js');

const ONLY = { optimize: { firstPaint: true } };
const colourOf = (selector) => `getComputedStyle(document.querySelector('${selector}')).color`;
const [GREEN, BLUE] = ['rgb(0, 128, 0)', 'rgb(0, 0, 255)'];
const isPutOff = (site) => site.read('index.html').includes('data-groundup-late');

/** Opens the page, and resolves once it has painted though none of its sheets has arrived. */
async function painted(context, site, { name = 'index.html', ...options } = {}) {
  const [server, tab] = [await slowServer(context, site.target, options), await (await profileFor(context)).newPage()];
  await tab.goto(`${server.origin}/${name}`, { waitUntil: 'commit' });
  await tab.waitForFunction(() => performance.getEntriesByName('first-contentful-paint').length > 0);
  const load = () => Promise.all([tab.waitForLoadState('load'), server.release()]);
  return { ...server, tab, load };
}

test('the page paints in its own styles before its sheets arrive, and its scripts wait for them', async (context) => {
  const files = {
    'index.html': page(
      `<h1 class=top>Tea</h1>${script('a.js')}`,
      sheet('css/a.css') + sheet('css/b.css', 'media=screen'),
    ),
    'css/a.css': '@import "c.css";.top{color:red;background:url(../a.png)}.late{color:blue}h1:hover{color:red}',
    'css/b.css': '.top:not(.late){color:green}',
    'css/c.css': 'h1{font-size:50px}',
    'a.js': `document.querySelector('h1').className = 'late'; ${say(colourOf('h1'))}`,
    'a.png': RED,
  };
  const site = await built(files, ONLY);
  assert.doesNotMatch(site.read('index.html'), /blue|hover/);
  const { tab, load, asked } = await painted(context, site, { headers: { 'cache-control': 'no-cache' } });
  const look = `[${colourOf('h1')}, getComputedStyle(document.querySelector('h1')).fontSize, document.title]`;
  assert.deepEqual(await tab.evaluate(look), [GREEN, '50px', '']);
  await load();
  assert.deepEqual(await tab.evaluate(look), [BLUE, '50px', `[${BLUE}]`]);
  assert.deepEqual(asked.sort(), ['/a.js', '/a.png', '/css/a.css', '/css/b.css', '/css/c.css', '/index.html']);
});

const cascade = {
  'index.html': page(
    `<p class=a>a</p><p class=b>b</p><script>${say('document.querySelectorAll("*").length + " " + document.styleSheets.length')}
      ${say('document.head.querySelector("link").outerHTML.replace(/\\?v=\\w+/, "")')}
      document.head.append(Object.assign(document.createElement('style'), { textContent: '.b{color:blue}' }))</script>`,
    `${sheet('a.css')}<style>.a{color:green}</style>`,
  ),
  'a.css': '.a,.b{color:red}',
};

test('scripts find the page as it was written, and the order of the cascade holds', async () => {
  const site = await assertSame(cascade, ONLY);
  assert.ok(isPutOff(site));
  assert.match(site.elements.join(), /rgb\(0, 128, 0\).*rgb\(0, 0, 255\)/);
});

test('without scripts, or under a policy that the build has not seen, the page gets its sheets in their order', async (context) => {
  const site = await built(cascade, ONLY);
  const strict = { 'content-security-policy': "default-src 'self'" };
  for (const [javaScriptEnabled, headers, expected] of [
    [false, {}, GREEN],
    [true, strict, 'rgb(255, 0, 0)'],
  ]) {
    const [server, profile] = [
      await slowServer(context, site.target, { headers }),
      await (await browser()).newContext({ javaScriptEnabled }),
    ];
    context.after(() => profile.close());
    server.release();
    const tab = await profile.newPage();
    await tab.goto(`${server.origin}/index.html`);
    assert.equal(await tab.evaluate(colourOf('.a')), expected);
  }
});

test("a page's own policy gets the hashes, and integrity still holds", async (context) => {
  const css = 'p { color: green }';
  const integrity = `integrity="sha256-${createHash('sha256').update(css).digest('base64')}"`;
  const head = `<meta http-equiv="Content-Security-Policy" content="default-src 'self'">${sheet('a.css', integrity)}`;
  const { tab, load } = await painted(context, await built({ 'index.html': page('<p>Tea', head), 'a.css': css }, ONLY));
  assert.equal(await tab.evaluate(colourOf('p')), GREEN);
  await load();
  assert.deepEqual(await tab.evaluate(`[${colourOf('p')}, document.querySelectorAll('link, style, script').length]`), [
    GREEN,
    1,
  ]);
});

test('a class that an early script sets is styled in the first paint', async (context) => {
  const head = `<script>document.documentElement.className = 'dark'</script>${sheet('a.css')}`;
  const { tab } = await painted(
    context,
    await built({ 'index.html': page('<p>Tea', head), 'a.css': '.dark p{color:blue}' }, ONLY),
  );
  assert.equal(await tab.evaluate(colourOf('p')), BLUE);
});

test('a page that is served under other paths finds its images', async (context) => {
  const files = {
    'index.html': page('<p>Tea', sheet('/css/a.css')),
    'css/a.css': 'p{background:url(a.png)}',
    'css/a.png': RED,
  };
  const { asked, load } = await painted(context, await built(files, ONLY), {
    name: 'deep/route',
    fallback: 'index.html',
  });
  await load();
  assert.deepEqual(
    asked.filter((name) => name.endsWith('.png')),
    ['/css/a.png'],
  );
});

test('a bundle is put off as its members would be', async () => {
  const files = {
    'index.html': page('<p>Tea', sheet('a.css') + sheet('b.css')),
    'a.css': 'p{color:red}',
    'b.css': 'p{color:green}',
  };
  assert.ok(isPutOff(await assertSame(files, { ...ONLY, bundle: true })));
});

for (const [reason, body, head, more] of [
  ['a script in the head waits for the sheet', '<p>Tea', `${sheet('a.css')}<script>start()</script>`],
  ['the server fills in the page', '<p>{{ name }}', sheet('a.css')],
  ['a framework will hydrate it', '<div id=__next>Tea</div>', sheet('a.css')],
  ['its link is one of several themes', '<p>Tea', sheet('a.css', 'title=Light')],
  ['the sheet is blocked by its integrity', '<p>Tea', sheet('a.css', 'integrity=sha256-AAAA')],
  [
    'its policy allows no script',
    '<p>Tea',
    `<meta http-equiv=content-security-policy content="script-src 'none'">${sheet('a.css')}`,
  ],
  [
    "the server's policy allows no inline code",
    '<p>Tea',
    sheet('a.css'),
    { _headers: "/*\n  Content-Security-Policy: default-src 'self'" },
  ],
])
  test(`a page is left as it is if ${reason}`, async () =>
    assert.ok(!isPutOff(await built({ 'index.html': page(body, head), 'a.css': 'p{color:green}', ...more }, ONLY))));
