'use strict';
const assert = require('node:assert/strict');
const path = require('node:path');
const { test } = require('node:test');
const { runGrunt } = require('../support/hosts.js');
const { listing, sheet } = require('../support/site.js');

const SITE = {
  'site/one.html': sheet('a.css') + sheet('b.css'),
  'site/two.html': sheet('b.css') + sheet('no.css'),
  'site/plain.html': '<p>',
  'site/a.css': 'a{b:c}',
  'site/b.css': 'b{c:d}',
};

function run(uniator, ...args) {
  const gruntfile = `module.exports = (grunt) => {
    grunt.initConfig(${JSON.stringify({ uniator })});
    grunt.loadNpmTasks('groundup-native');
  };`;
  return runGrunt({ ...SITE, 'Gruntfile.js': gruntfile }, { args: ['uniator', ...args] });
}

test('writes to dest or in place, and logs what it did', async () => {
  const { status, output, folder, read } = await run({
    options: { minifyCss: true },
    copy: { options: { cssFile: 'all' }, files: { 'out/page.html': 'site/one.html' } },
    inPlace: { src: ['site/gone.html', 'site/two.html', 'site/plain.html'], nonull: true },
  });
  assert.equal(status, 0, output);
  assert.deepEqual([read('out/page.html'), read('out/all.css')], [sheet('all.css'), 'a{b:c}b{c:d}']);
  assert.deepEqual([read('site/two.html'), read('site/style.css')], [sheet('style.css') + sheet('no.css'), 'b{c:d}']);
  for (const line of [
    "Processing 'site/one.html'...",
    `File '${path.join(folder, 'out/page.html')}' created.`,
    ">> Source file 'site/gone.html' is not found.",
    ">> Warning when processing 'site/two.html': 'no.css' is not found",
    `File '${path.join(folder, 'site/two.html')}' updated.`,
    `File '${path.join(folder, 'site/plain.html')}' is unchanged.`,
  ]) {
    assert.ok(output.includes(line), `${line} in ${output}`);
  }
});

test('pages of one folder keep their own sheets, within a target and across targets', async () => {
  const options = { minifyCss: true, removeSourceFile: true };
  const within = await run({ all: { options, src: 'site/{one,two}.html' } });
  assert.deepEqual([within.read('site/style.css'), within.read('site/style-2.css')], ['a{b:c}b{c:d}', 'b{c:d}']);
  assert.ok(!listing(path.join(within.folder, 'site')).includes('b.css'));
  const across = await run({ one: { src: 'site/one.html' }, two: { src: 'site/two.html' } });
  assert.equal(across.read('site/two.html'), sheet('style-2.css') + sheet('no.css'));
  assert.match(across.output, /another page has .*style\.css/);
});

test('two sources for one dest fail before anything is written', async () => {
  const { status, output, folder } = await run({ all: { src: 'site/{one,two}.html', dest: 'site/page.html' } });
  assert.notEqual(status, 0);
  assert.match(output, /'site\/one.html' and 'site\/two.html' would both be written/);
  assert.equal(listing(path.join(folder, 'site')).length, 5);
});

test('--no-write writes and deletes nothing', async () => {
  const { status, output, folder, read } = await run(
    { all: { options: { removeSourceFile: true }, src: 'site/one.html' } },
    '--no-write',
  );
  assert.equal(status, 0, output);
  assert.deepEqual(listing(path.join(folder, 'site')), ['a.css', 'b.css', 'one.html', 'plain.html', 'two.html']);
  assert.equal(read('site/one.html'), SITE['site/one.html']);
});
