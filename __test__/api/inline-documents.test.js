'use strict';
// Files that mean something else once they have lost their URL.
const assert = require('node:assert/strict');
const path = require('node:path');
const { test } = require('node:test');
const { inline } = require('groundup-native');
const { assertSame } = require('../support/browser.js');
const { RED, built, folderWith, page, say, script } = require('../support/site.js');

const svg = (inside) => `<svg xmlns="http://www.w3.org/2000/svg" width="80" height="80">${inside}</svg>`;
const object = (more = '') => `<object data="map.svg" width="80" height="80" ${more}></object>`;
const codesOf = ({ warnings }) => warnings.map(({ code }) => code);
const drawing = {
  'map.svg': svg('<style>@import url(map.css);</style><rect width="80" height="80"/><image href="a.png" width="40"/>'),
  'map.css': 'rect { fill: blue } a > b::after { content: "<&" }',
  'a.png': RED,
};

test('an SVG document goes into a single file with all that it loads', async () => {
  const site = await assertSame({ ...drawing, 'index.html': page(object()) }, { inline: 'all' });
  assert.deepEqual([site.requests, site.warnings], [['index.html'], []]);
});

test('a size limit embeds no document and no manifest', async () => {
  const html = page(object(), '<link rel="manifest" href="app.webmanifest">');
  const site = await built(
    { ...drawing, 'index.html': html, 'app.webmanifest': '{"start_url":"./"}' },
    { inline: 4096 },
  );
  assert.deepEqual([site.read('index.html').includes('data:'), site.warnings], [false, []]);
});

const atRisk = {
  'an SVG document that the page reaches into': {
    ...drawing,
    'index.html': page(object(`onload='${say('this.contentDocument.documentElement.localName')}'`)),
  },
  'a frame that reads its location': {
    'index.html': page('<iframe src="view.html"></iframe>'),
    'view.html': page(script('view.js')),
    'view.js': 'parent.document.title = location.pathname',
  },
};
for (const [what, files] of Object.entries(atRisk)) {
  test(`${what} stays a file in a build, and is embedded by inline(), each with a warning`, async () => {
    assert.deepEqual(codesOf(await assertSame(files, { inline: 'all' })), ['not-embedded']);
    assert.deepEqual(codesOf(await inline(path.join(folderWith(files), 'index.html'))), ['embedded-at-risk']);
  });
}

test('a sprite is there for a use in a shadow root, and in a template that becomes one', async () => {
  const icon = '<svg width="80" height="80"><use href="icons.svg#dot"/></svg>';
  const body = `<div><template shadowrootmode="open">${icon}</template></div><template id="t">${icon}</template>
    <div id="host"></div><script>host.attachShadow({ mode: 'open' }).append(t.content.cloneNode(true))</script>`;
  const sprite = svg('<symbol id="dot" viewBox="0 0 9 9"><rect width="9" height="9" fill="red"/></symbol>');
  const site = await assertSame({ 'index.html': page(body), 'icons.svg': sprite }, { inline: 'all' });
  assert.deepEqual(site.requests, ['index.html']);
});

test('a raw template keeps its text', async () => {
  const files = { 'index.html': page(script('a.js')), 'a.js': say('String.raw`<script>go()</script>\\n`') };
  for (const options of [{}, { inline: 'all' }]) await assertSame(files, options);
});
