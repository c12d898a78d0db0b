'use strict';
const assert = require('node:assert/strict');
const path = require('node:path');
const { test } = require('node:test');
const { ASSETS, PAGE, originals } = require('../support/glob-html.js');
const { runGrunt } = require('../support/hosts.js');
const { listing, script } = require('../support/site.js');

const OURS = "grunt.loadNpmTasks('groundup-native')";
const THEIRS = "require('coffeescript/register'); require('grunt-html-glob/tasks/html-glob.coffee')(grunt)";

function glob(target, { load = OURS, args = [] } = {}) {
  const gruntfile = `module.exports = (grunt) => { grunt.initConfig(${JSON.stringify({ glob: { target } })}); ${load}; };`;
  const files = { ...ASSETS, 'a.html': PAGE, 'b.html': script('js/b*', 'glob'), 'Gruntfile.js': gruntfile };
  const links = Object.fromEntries(['coffeescript', 'grunt-html-glob'].map((name) => [name, originals().file(name)]));
  return runGrunt(files, { args: ['glob', ...args], links });
}

test('it writes the first source of each mapping, as the original does', async () => {
  const target = { options: { basepath: '' }, files: { 'x.html': ['a.html', 'b.html'], 'y.html': 'b.html' } };
  const [mine, theirs] = await Promise.all([glob(target), glob(target, { load: THEIRS })]);
  assert.deepEqual([mine.status, theirs.status], [0, 0], mine.output + theirs.output);
  assert.deepEqual(
    ['x.html', 'y.html'].map((name) => mine.read(name)),
    [theirs.read('x.html'), script('js/b.js')],
  );
});

test('bundles go beside dest, and pages that fight over one get a warning', async () => {
  const options = { concat: true, minify: true, jsPrefix: 'scripts' };
  const { status, output, folder } = await glob({ options, expand: true, src: '*.html', dest: 'out' });
  assert.equal(status, 0, output);
  const names = ['a.html', 'b.html', 'css/application.min.css', 'scripts/application.min.js'];
  assert.deepEqual(listing(path.join(folder, 'out')), names);
  assert.match(output, /b\.html overwrites out.scripts.application\.min\.js/);
});

test('a mapping with no source is passed over, and a read error fails', async () => {
  const passed = await glob({ files: { 'x.html': 'no.html', 'y.html': 'b.html' } });
  assert.match(passed.output, /No source found for x\.html[^]*Done/);
  assert.equal(passed.read('y.html'), script('js/b.js'));
  const failed = await glob({ src: 'no.html', dest: 'x.html', nonull: true });
  assert.notEqual(failed.status, 0);
  assert.match(failed.output, /Failed to compile: .*ENOENT[^]*glob task failed/);
});

test('--no-write writes nothing', async () => {
  const target = { options: { concat: true }, src: 'a.html', dest: 'out/a.html' };
  const { status, folder } = await glob(target, { args: ['--no-write'] });
  assert.equal(status, 0);
  assert.throws(() => listing(path.join(folder, 'out')), { code: 'ENOENT' });
});
