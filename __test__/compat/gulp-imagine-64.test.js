'use strict';
const assert = require('node:assert/strict');
const path = require('node:path');
const { Readable } = require('node:stream');
const { test } = require('node:test');
const img64 = require('groundup-native/compat/gulp-imagine-64');
const { outside } = require('../../scripts/outside.js');
const { runGulp, vinyl } = require('../support/hosts.js');
const { RED } = require('../support/site.js');

// The original does not declare its two dependencies.
const installed = outside({ 'gulp-imagine-64': '2.0.1', through2: '2.0.5', 'gulp-util': '3.0.8' });
const original = installed.require('gulp-imagine-64');
const Vinyl = vinyl();
const base = path.resolve('/b');
const file = (name, contents = Buffer.from('hi')) => new Vinyl({ base, path: path.join(base, name), contents });

function through(stream, files) {
  const [passed, errors] = [[], []];
  stream.on('data', (one) => passed.push(one)).on('error', (error) => errors.push(error));
  files.forEach((one) => stream.write(one));
  return new Promise((resolve) => stream.on('end', () => resolve({ passed, errors })).end());
}

async function filled(plugin, names, options) {
  const { passed } = await through(
    plugin(options),
    names.map((name) => file(name)),
  );
  return passed.map((one) => String(one.contents));
}

test('fills templates as the original does', async () => {
  const names = ['A.JPG', 'b.svg', 'c.ico', 'd.min.png', 'bare'];
  const every = '{key}|{NAME}|{base}|{Ext}|{dir}|{root}|{mimetype}|{data}{data}|{other}|{constructor}|{{key}}';
  for (const options of [undefined, {}, { template: '' }, { template: every, unknown: 1 }]) {
    assert.deepEqual(await filled(img64, names, options), await filled(original, names, options));
  }
  assert.deepEqual(await filled(img64, ['s/A.JPG']), ['\t"s/A": {\n\t\ttype: "image/jpeg",\n\t\tdata: "aGk="\n\t},']);
});

test('passes on the same objects, drops a streaming file and goes on', async () => {
  for (const plugin of [original, img64]) {
    const files = [file('null.png', null), file('stream.png', Readable.from([])), file('a.png')];
    const { passed, errors } = await through(plugin(), files);
    assert.deepEqual(
      passed.map((one) => files.indexOf(one)),
      [0, 2],
    );
    assert.equal(passed[1].relative, 'a.png');
    assert.deepEqual(
      errors.map((error) => [error.plugin, error.message]),
      [['gulp-imagine-64', 'Streams not supported.']],
    );
  }
});

test('does not expand what a file name holds', async () => {
  assert.deepEqual(await filled(img64, ['$&{data}.png'], { template: '<{name}>' }), ['<$&{data}>']);
});

test('the table of types can be added to or replaced, under either name', async (t) => {
  const initial = img64.mimetypes;
  t.after(() => (img64.mimetypes = initial));
  const types = () => filled(img64, ['a.TIF', 'b.jpg'], { template: '{mimetype}' });
  img64.mimetypes = { ...initial };
  img64.mimetypeDictionary.tif = 'image/tiff';
  assert.deepEqual(await types(), ['image/tiff', 'image/jpeg']);
  img64.mimetypeDictionary = { jpg: 'x/y' };
  assert.deepEqual(await types(), ['image/tif', 'x/y']);
  assert.equal(img64.mimetypes, img64.mimetypeDictionary);
});

test('can be imported', async () => {
  const imported = await import('groundup-native/compat/gulp-imagine-64');
  assert.equal(imported.default, img64);
  assert.equal(imported.mimetypes.svg, 'image/svg+xml');
  assert.equal(imported.mimetypeDictionary, imported.mimetypes);
});

for (const major of [4, 5]) {
  test(`runs under gulp ${major}`, async () => {
    const names = Array.from({ length: 60 }, (_, index) => `s/${index}.png`);
    const files = {
      ...Object.fromEntries(names.map((name) => [`img/${name}`, RED])),
      'gulpfile.js': `
        const gulp = require('gulp');
        const img64 = require('groundup-native/compat/gulp-imagine-64');
        const task = (options) => () => gulp.src('img/**/*.png', options).pipe(img64()).pipe(gulp.dest('out'));
        exports.buffers = task({ encoding: false });
        exports.streams = task({ encoding: false, buffer: false });`,
    };
    const { status, output, read } = await runGulp(major, files, { args: ['--series', 'buffers', 'streams'] });
    for (const name of names) {
      const expected = `\t"${name.slice(0, -4)}": {\n\t\ttype: "image/png",\n\t\tdata: "${RED.toString('base64')}"\n\t},`;
      assert.equal(read(`out/${name}`), expected);
    }
    assert.match(output, /Finished 'buffers'[^]*Streams not supported\./);
    assert.equal(status, 1);
  });
}
