'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { photo } = require('../support/media.js');
const { built, page, sheet, write } = require('../support/site.js');
const { statuses, verifying } = require('../support/verifying.js');

test('verify passes what optimize is meant to change, but not another photo or a lost rule', async () => {
  const rules = Array.from({ length: 200 }, (_, at) => `.unused-${at}{margin:${at}px}`).join('');
  const far = '<div style="height:4000px"></div><img src="b.jpg" width=650 height=350>';
  const site = await built(
    {
      'index.html': page(`<img src="a.jpg">${far}`, sheet('a.css')),
      'text.html': page('<p class="note">Tea</p>', sheet('b.css')),
      'a.css': `img{display:block}${rules}`,
      'b.css': '.note{color:#c00}',
      'a.jpg': photo(1),
      'b.jpg': photo(2),
    },
    { optimize: { compress: false } },
  );
  assert.match(site.read('index.html'), /data-groundup-late[^]*a\.webp[^]*loading="?lazy/);
  assert.deepEqual(statuses(await verifying(site)), { 'index.html': 'same', 'text.html': 'same' });

  write(site.target, { 'b.webp': site.read('a.webp', null), 'b.css': '' });
  const [photos, text] = (await verifying(site)).pages;
  assert.match(photos.differences.join('\n'), /pixels differ, from 43\d\d px down/);
  assert.match(text.differences[0], /^p\.note color: rgb\(204, 0, 0\) became/);
});
