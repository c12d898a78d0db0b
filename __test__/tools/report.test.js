'use strict';
// The size report, with what Chromium downloads as the judge of its figures.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { pathToFileURL } = require('node:url');
const { gzipSync } = require('node:zlib');
const { build } = require('groundup-native');
const { outside } = require('../../scripts/outside.js');
const { open, visit } = require('../support/browser.js');
const { RED, block, cli, folderWith, page, script, sheet } = require('../support/site.js');

const UNITS = { B: 1, kB: 1e3, MB: 1e6 };
const shown = (report) => open(pathToFileURL(report).href, () => true);

/** Builds a folder, and reads the rows of the report's table of pages. */
async function reported(source, options) {
  const target = path.join(folderWith(), 'dist');
  const { report } = await build({ source, target, report: path.join(folderWith(), 'r.html'), ...options });
  const { text } = await shown(report);
  const rows = text.matchAll(/^(\S+\.html)\s+([\d.]+) (\w+)\s+([\d.]+) (\w+)\s+\S+%\s+(\d+)\s+(\d+)$/gm);
  const rowOf = ([, name, was, wasUnit, now, nowUnit, ...requests]) => [
    name,
    { bytes: [was * UNITS[wasUnit], now * UNITS[nowUnit]], requests: requests.map(Number) },
  ];
  return { text, folders: [source, target], rows: Object.fromEntries([...rows].map(rowOf)) };
}

async function assertAsInChromium({ folders, rows }, name) {
  for (const [side, folder] of folders.entries()) {
    const { requests } = await visit(folder, name);
    const sizes = requests.map((file) => {
      const bytes = fs.readFileSync(path.join(folder, file));
      return /\.(woff2|png)$/.test(file) ? bytes.length : Math.min(gzipSync(bytes).length, bytes.length);
    });
    const downloaded = sizes.reduce((sum, size) => sum + size);
    const { bytes, requests: counts } = rows[name];
    assert.equal(counts[side], requests.length, `${name}: ${requests}`);
    assert.ok(Math.abs(bytes[side] / downloaded - 1) < 0.02, `${name}: ${bytes[side]} for ${downloaded}`);
  }
}

test('the pages of SB Admin 2 weigh what Chromium downloads', async () => {
  const report = await reported(outside({ 'startbootstrap-sb-admin-2': '4.1.4' }).file('startbootstrap-sb-admin-2'));
  for (const name of ['index.html', 'login.html', 'forgot-password.html']) await assertAsInChromium(report, name);
});

test('only the fonts, backgrounds and candidates that a browser takes are counted', async () => {
  const face = (family, file, more = '') =>
    `@font-face { font-family: ${family}; src: url(${file}.eot) format("embedded-opentype"), url(${file}.woff2); ${more} }`;
  const names =
    'text bold italic icons idle greek early hero nested pseudo styled hidden hover print small large dormant';
  const files = names.split(' ').flatMap((name, at) => {
    // Each has its own size, so that no two mistakes can cancel out.
    const padded = Buffer.concat([RED, Buffer.alloc(1000 + 700 * at)]);
    return ['png', 'woff2', 'eot'].map((type) => [`${name}.${type}`, padded]);
  });
  const source = folderWith({
    ...Object.fromEntries(files),
    'index.html': page(
      `<h1>Tea</h1><p class="hero">Text <i class="icon"></i></p><p style="background: url(styled.png)">a</p>
      <div hidden><p class="hidden"><b><em>No</em></b></p></div><template><img src="dormant.png"></template>
      <noscript><img src="dormant.png"></noscript><img srcset="small.png 300w, large.png 2000w" sizes="200px">
      <iframe src="frame.htm"></iframe><script type="module">import './a.js'</script><script nomodule src="old.js"></script>
      <script>document.head.insertAdjacentHTML('beforeend', '<link rel=preload as=font crossorigin href="early.woff2">')</script>`,
      sheet('a.css'),
    ),
    'frame.htm': '<img src="large.png">',
    'a.js': 'import "./b.js"; onclick = () => import("./old.js");',
    'b.js': 'document.title = "b";',
    'old.js': 'old();',
    'a.css': `@import "fonts.css"; :root { --font: Text, Greek, serif } body { font: 1em/1.5 var(--font) }
      .hero { background: url(hover.png); & + p::after { content: url(pseudo.png) } }
      p.hero { background-image: url(hero.png) } h1 { & { list-style: none; background: url(nested.png) } }
      .icon::before { content: "x"; font: 1em Icons } .hidden { background: url(hidden.png) }
      h1:hover { background: url(hover.png) } @media print { h1 { background: url(print.png) } }`,
    'fonts.css': [
      face('Text', 'text'),
      face('Text', 'bold', 'font-weight: 700'),
      face('Text', 'italic', 'font-style: italic'),
      face('Text', 'hidden', 'font-style: italic; font-weight: 700'),
      face('Greek', 'greek', 'unicode-range: U+370-3FF'),
      ...['icons', 'idle', 'early'].map((name) => face(name, name)),
    ].join('\n'),
  });
  await assertAsInChromium(await reported(source), 'index.html');
});

test('the report lists the pins', async () => {
  const source = folderWith({ 'index.html': page(script('menu.js')), 'menu.js': 'a()', 'sw.js': 'keep("menu.js")' });
  assert.match((await reported(source)).text, /\nPins\n[^]*menu\.js keeps its URL: \S*sw\.js:1:\d+ names it/);
});

test('the report stands alone, shows names as text, and overwrites nothing else', async () => {
  const name = '"><img src=x onerror=document.title=1>&amp;';
  const cwd = folderWith({
    [`src/${name}.html`]: block('js all.js', script('a.js'), script(`${encodeURIComponent(name)}.js`)),
    'src/a.js': `a( ${' '.repeat(500)})`,
    [`src/${name}.js`]: `b( ${' '.repeat(300)})`,
  });
  const { report } = JSON.parse(cli(['build', '--report', '--json'], { cwd }).stdout);
  const { title, text, local, errors } = await shown(report);
  assert.deepEqual([title, local, errors], ['Size report: src', [pathToFileURL(report).href], []]);
  assert.ok(text.includes(`${name}.js`));
  assert.match(text.slice(text.indexOf(`${name}.html`)), /\d+ B\s+\d+ B\s+−\d+%\s+3\s+2/);
  assert.equal(cli(['build', '--report', `src/${name}.html`], { cwd }).status, 1);
});
