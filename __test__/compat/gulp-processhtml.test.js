'use strict';
const assert = require('node:assert/strict');
const path = require('node:path');
const { Readable } = require('node:stream');
const { test } = require('node:test');
const processhtml = require('groundup-native/compat/gulp-processhtml');
const { outside } = require('../../scripts/outside.js');
const { FILES, block, randomOptions, randomPage } = require('../support/processhtml-pages.js');
const { chooser, folderWith } = require('../support/site.js');
const { fileOf, textThrough, through } = require('../support/vinyl-streams.js');

test('generated pages come out as they do from the original', async () => {
  const installed = outside({ 'gulp-processhtml': '1.2.0' }, { through2: '4.0.2', htmlprocessor: '0.3.3' });
  const [original, folder, choose] = [installed.require('gulp-processhtml'), folderWith(FILES), chooser(3)];
  for (let round = 0; round < 100; round += 1) {
    const value = choose.pick(['"Hi there"', "'{a b}'", 'inline words']);
    const html = `  ${block(`replace ${value}`, 'old')}\n${randomPage(choose)}`;
    const options = randomOptions(choose);
    const [ours, theirs] = await Promise.all(
      [processhtml, original].map((plugin) =>
        textThrough(plugin({ ...options, customBlockTypes: [path.join(folder, 'types.js')] }), html, 'a.html', folder),
      ),
    );
    assert.equal(ours, theirs, html);
  }
});

test('replace works with environments and another marker', async () => {
  const options = { environment: 'dev', commentMarker: 'own', customBlockTypes: Object.freeze([]) };
  assert.equal(await textThrough(processhtml(options), '<!-- own:replace:dev "$& b" -->\n<!-- /own -->'), '$& b');
});

test('data is copied at the start, and may come later', async () => {
  const data = { name: 'first' };
  const plugin = processhtml({ data, process: true });
  data.name = 'second';
  assert.equal(await textThrough(plugin, '<%= name %>'), 'first');
  assert.equal(await textThrough(processhtml({ data: async () => data, process: true }), '<%= name %>'), 'second');
  await assert.rejects(textThrough(processhtml({ data: Promise.reject(new Error('no data')) }), ''), /no data/);
});

test('null files pass, and failures are emitted', async () => {
  assert.equal((await through(processhtml(), [fileOf(null)]))[0].contents, null);
  const plugin = 'gulp-processhtml';
  await assert.rejects(textThrough(processhtml(), Readable.from([])), { plugin, message: "Streams aren't supported" });
  await assert.rejects(textThrough(processhtml(), block('template', '<%= a %>')), { plugin, name: 'ReferenceError' });
});
