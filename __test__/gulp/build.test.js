'use strict';
const assert = require('node:assert/strict');
const path = require('node:path');
const { test } = require('node:test');
const { TraceMap, originalPositionFor } = require('@jridgewell/trace-mapping');
const { runGulp } = require('../support/hosts.js');
const { RED, block, listing, script, sheet } = require('../support/site.js');

const page =
  block('js /js/all.js', script('/js/a.js'), script('/js/b.js')) + block('css /all.css', sheet('/css/a.css'));
const pages = Object.fromEntries(Array.from({ length: 60 }, (_, index) => [`src/sub/${index}.html`, page]));
const sources = {
  'src/js/a.js': 'function first(value) {\n  return value;\n}\n',
  'src/js/b.js': '// A comment.\n\nfunction second(value) {\n  throw new Error(value);\n}\n',
  'src/css/a.css': 'p { background: url(../red.png) }',
  'src/red.png': RED,
};

for (const major of [4, 5]) {
  const gulpfile = (steps, glob = 'src/**', maps = false) => `
    const { src, dest } = require('gulp');
    const { minify, useref } = require('groundup-native/gulp');
    exports.default = () => src('${glob}', { base: 'src', ${major === 5 ? 'encoding: false,' : ''} sourcemaps: ${maps} })
      ${steps.map((step) => `.pipe(${step})`).join('')}.pipe(dest('dist', { sourcemaps: '.' }));`;

  test(`gulp ${major}: useref makes each shared bundle once, minified and hashed`, async () => {
    const { folder, read, output } = await runGulp(major, {
      ...pages,
      ...sources,
      'gulpfile.js': gulpfile(['useref({ manifest: "rev.json" })']),
    });
    const manifest = JSON.parse(read('dist/rev.json'));
    assert.equal(listing(path.join(folder, 'dist')).length, 60 + 4 + 3, output);
    assert.equal(
      read('dist/sub/59.html'),
      `<script src="/${manifest['js/all.js']}"></script>\n<link rel="stylesheet" href="/${manifest['all.css']}">\n`,
    );
    assert.match(read(`dist/${manifest['all.css']}`), /^p\{background:url\(red\.png\?v=\w+\)\}$/);
    assert.deepEqual(read('dist/red.png', null), RED);
  });

  test(`gulp ${major}: minify leaves no map comment in a page`, async () => {
    const files = { 'src/index.html': '<p>a</p>', 'gulpfile.js': gulpfile(['minify()'], 'src/*', true) };
    const { folder, read } = await runGulp(major, files);
    assert.deepEqual(listing(path.join(folder, 'dist')), ['index.html']);
    assert.doesNotMatch(read('dist/index.html'), /sourceMappingURL/);
  });

  test(`gulp ${major}: a source map leads back through minify and useref`, async () => {
    const steps = ['minify()', 'useref({ hash: false })'];
    const { read } = await runGulp(major, {
      'src/index.html': page,
      ...sources,
      'gulpfile.js': gulpfile(steps, 'src/**/*.{html,js}', true),
    });
    const lines = read('dist/js/all.js').split('\n');
    const line = lines.findIndex((text) => text.includes('throw'));
    const found = originalPositionFor(new TraceMap(read('dist/js/all.js.map')), {
      line: line + 1,
      column: lines[line].indexOf('throw'),
    });
    assert.deepEqual([found.source, found.line], ['js/b.js', 4]);
    assert.equal(read('dist/js/all.js').match(/sourceMappingURL/g).length, 1);
  });

  test(`gulp ${major}: a missing source fails the task, with its place`, async () => {
    const files = {
      ...pages,
      ...sources,
      'src/bad.html': block('js x.js', script('none.js')),
      'gulpfile.js': gulpfile(['useref()']),
    };
    const { status, output } = await runGulp(major, files);
    assert.equal(status, 1);
    assert.match(output, /src\/bad\.html:2:14: cannot find none\.js/);
  });
}
