'use strict';
// A browser resolves a URL in a custom property from the sheet that uses the property.
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { assertSame } = require('../support/browser.js');
const { BLUE, RED, block, page, sheet } = require('../support/site.js');

const box = (style = '') => `<div style="width:80px;height:80px;${style}"></div>`;
// The second picture is where a build that resolved the URL from its own sheet would look.
const files = {
  'css/theme/vars.css': ':root { --picture: url(img/a.png); --background: var(--picture) }',
  'css/main.css': 'div { background: var(--background) }',
  'css/img/a.png': RED,
  'css/theme/img/a.png': BLUE,
  'img/a.png': BLUE,
};
const both = [sheet('css/theme/vars.css'), sheet('css/main.css')];
const pages = {
  'another sheet': page(box(), both.join('')),
  'a sheet in the same block': page(box(), block('css out/all.css', ...both)),
  'a sheet in another block': page(box(), block('css a.css', both[0]) + block('css b.css', both[1])),
  'a style attribute': page(box('--background:url(img/a.png)'), block('css out/all.css', both[1])),
};
for (const [where, html] of Object.entries(pages)) {
  test(`a URL that is set in ${where} leads to the same picture`, async () => {
    for (const options of [{ hash: 'names', prune: true }, { bundle: true }, { inline: 4096 }, { inline: 'all' }]) {
      const site = await assertSame({ ...files, 'index.html': html }, options);
      if (options.inline === 'all') assert.deepEqual(site.requests, ['index.html']);
    }
  });
}

test('a block still joins the sheets when it holds all that set and use the property', async () => {
  const site = await assertSame({ ...files, 'index.html': pages['a sheet in the same block'] });
  assert.deepEqual([site.warnings, site.requests], [[], ['css/img/a.png', 'index.html', site.manifest['out/all.css']]]);
});
