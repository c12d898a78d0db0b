'use strict';
// The plugins of html-replace and processhtml, in real pipelines.
const assert = require('node:assert/strict');
const { EOL } = require('node:os');
const { test } = require('node:test');
const { htmlReplace, processHtml } = require('groundup-native/gulp');
const { runGulp } = require('../support/hosts.js');
const { RED, block } = require('../support/site.js');
const { textThrough } = require('../support/vinyl-streams.js');

const NAMES = Array.from({ length: 80 }, (_, index) => `p${index}`);
const PAGE = `a\n${block('css')}\n<!-- build:template\n<%= name %>\n/build -->\n`.replaceAll('\n', '\r\n');
const FILES = {
  ...Object.fromEntries(NAMES.map((name) => [`site/${name}.html`, PAGE])),
  'site/red.png': RED,
  'a.css': 'a{}',
  'bad/nested.html': block('a', block('b')),
  'bad/unknown.html': '<!-- build:template\n<%= nothing %>\n/build -->',
};
const SUITES = {
  'the drop-ins': [
    `[require('groundup-native/compat/gulp-html-replace'), require('groundup-native/compat/gulp-processhtml')]`,
    EOL,
  ],
  'the plugins': [`['htmlReplace', 'processHtml'].map((name) => require('groundup-native/gulp')[name])`, '\r\n'],
};

for (const major of [4, 5]) {
  for (const [title, [plugins, lineEnd]] of Object.entries(SUITES)) {
    test(`gulp ${major} runs ${title}`, async () => {
      const gulpfile = `
        const { src, dest } = require('gulp');
        const [replace, process] = ${plugins};
        const task = (glob) => () => src(glob, { encoding: false })
          .pipe(replace({ css: { src: src('a.css'), tpl: '%f %s' } }))
          .pipe(process({ data: async () => ({ name: 'N' }) }))
          .pipe(dest('out'));
        module.exports = { default: task('site/*'), nested: task('bad/nested.html'), unknown: task('bad/unknown.html') };`;
      const run = (...args) => runGulp(major, { ...FILES, 'gulpfile.js': gulpfile }, { args });
      const { status, output, read } = await run();
      assert.equal(status, 0, output);
      for (const name of NAMES) assert.equal(read(`out/${name}.html`), ['a', `${name} a{}`, 'N', ''].join(lineEnd));
      assert.deepEqual(read('out/red.png', null), RED);
      const [nested, unknown] = await Promise.all([run('nested'), run('unknown')]);
      assert.deepEqual([nested.status, unknown.status], [1, 1]);
      assert.match(nested.output, /nested\.html:1:1: this block is not closed/);
      assert.match(unknown.output, /nothing is not defined/);
    });
  }
}

test('the plugins pass assets, and refuse unknown options', async () => {
  const code = `${block('a')}\n<!-- build:remove --><!-- /build -->`;
  for (const plugin of [htmlReplace(), processHtml()]) assert.equal(await textThrough(plugin, code, 'a.js'), code);
  assert.throws(() => htmlReplace({}, { filename: 'a' }), { code: 'unknown-option' });
  assert.throws(() => processHtml({ stripp: true }), { code: 'unknown-option' });
});
