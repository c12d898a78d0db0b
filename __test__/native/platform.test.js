'use strict';
// One use of each native library and of the disk, to run on every platform that has a binary.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { build, inline } = require('groundup-native');
const { RED, block, built, folderWith, root, script, sheet } = require('../support/site.js');

test('names with spaces, accents, % and #, and Windows separators, are found and spelled', async () => {
  const files = {
    'my pages/été.html':
      block('css ../out/100%25.css', sheet('..\\css\\a%20%231.css')) + script('../js/m.js', 'type="module"'),
    'css/a #1.css': 'p { user-select: none; background: url("../img/50%25 café.png") }',
    'img/50% café.png': RED,
    'js/m.js': 'import { n } from "./n%23.js"; show(n)',
    'js/n#.js': 'export const n = 7',
  };
  const site = await built(files, { hash: false, bundle: true, images: true, targets: 'safari 14' });
  assert.deepEqual(site.warnings, []);
  assert.match(site.read('out/100%.css'), /-webkit-user-select.*img\/50%25%20caf%C3%A9\.png/);
  assert.match(site.read(site.names.find((name) => name.startsWith('js/bundle'))), /show\(7\)/);
  assert.doesNotMatch(
    (await inline(path.join(site.source, 'my pages', 'été.html'), { source: site.source })).html,
    /href|src=/,
  );
});

test('a map with a byte order mark and Windows separators builds', async () => {
  const folder = folderWith({ 'src/js/a.js': 'export const a = 1' });
  const map = {
    source: path.join(folder, 'src'),
    target: path.join(folder, 'dist'),
    entries: { 'lib\\a.js': 'js\\a.js' },
  };
  fs.writeFileSync(path.join(folder, 'map.json'), `\uFEFF${JSON.stringify({ ductTape: map })}`);
  await build(path.join(folder, 'map.json'));
  assert.equal(require(path.join(folder, 'dist', 'lib', 'a.js')).a, 1);
});

test('this platform has a package, at the version of the main one', () => {
  const { addonFile, platform } = require('../../lib/native/platform.js');
  assert.equal(require(`../../npm/${platform}/package.json`).main, addonFile);
  const versions = fs
    .readdirSync(path.join(root, 'npm'))
    .map((name) => require(`../../npm/${name}/package.json`).version);
  assert.deepEqual(versions, Array(8).fill(require('../../package.json').version));
});
