'use strict';
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { outside } = require('../../scripts/outside.js');
const { runGrunt } = require('../support/hosts.js');
const { FILES, block, randomPage } = require('../support/processhtml-pages.js');
const { chooser, snapshot } = require('../support/site.js');

const gruntfile = (config, plugin = 'groundup-native') => ({
  'Gruntfile.js': `module.exports = (grunt) => {
    grunt.initConfig({ title: 'T', processhtml: ${config} });
    grunt.loadNpmTasks('${plugin}');
    grunt.registerTask('default', 'processhtml');
  };`,
});

test('targets write what the original writes', async () => {
  const choose = chooser(5);
  const pages = Array.from({ length: 20 }, (_, index) => [`p${index}.html`, randomPage(choose)]);
  const files = { ...FILES, ...Object.fromEntries(pages), 'whole.txt': '{{ list.push(name) }} {{ environment }}' };
  const config = `{
    options: { data: { name: '<%= title %>', html: '<', list: [] }, customBlockTypes: ['types.js'] },
    dev: { expand: true, src: 'p*.html', dest: 'out/dev' },
    dist: { options: { strip: true, recursive: true }, files: { 'out/all.html': 'p*.html', 'out/none.html': 'absent*' } },
    whole: {
      options: { process: true, templateSettings: { interpolate: /{{(.+?)}}/g } },
      files: [{ src: 'whole.txt', dest: 'out/1' }, { src: ['no.txt', 'whole.txt'], dest: 'out/2', nonull: true }],
    },
  }`;
  const links = { 'grunt-processhtml': outside({ 'grunt-processhtml': '0.4.4' }).file('grunt-processhtml') };
  const ours = await runGrunt({ ...files, ...gruntfile(config) });
  const theirs = await runGrunt({ ...files, ...gruntfile(config, 'grunt-processhtml') }, { links });
  assert.deepEqual([ours.status, theirs.status], [0, 0], ours.output + theirs.output);
  assert.deepEqual(snapshot(path.join(ours.folder, 'out')), snapshot(path.join(theirs.folder, 'out')));
  assert.equal(ours.read('out/2'), '1 whole');
  assert.equal(ours.output, theirs.output);
});

const PAGES = { 'a.html': block('template', '<%= name %>'), 'bad.html': block('js inline no.js') };

test('data may be a promise or a function', async () => {
  const config = `{
    options: { data: Promise.resolve({ name: 'promised' }) },
    a: { src: 'a.html', dest: '1' },
    b: { options: { data: async () => ({ name: 'computed' }) }, src: 'a.html', dest: '2' },
    c: { options: { data: async () => { throw new Error('no data'); } }, src: 'a.html', dest: '3' },
  }`;
  const { read, status, output } = await runGrunt({ ...PAGES, ...gruntfile(config) });
  assert.deepEqual([read('1'), read('2')], ['promised', 'computed']);
  assert.notEqual(status, 0);
  assert.match(output, /no data/);
});

test('a failing page is named, --force goes on, and --no-write writes nothing', async () => {
  const config = `{ a: { options: { data: { name: 'N' }, list: 'list' }, files: { 1: 'bad.html', 2: 'a.html' } } }`;
  const run = (...args) => runGrunt({ ...PAGES, ...gruntfile(config) }, { args });
  const written = ({ folder }) => fs.readdirSync(folder).filter((name) => ['1', '2', 'list'].includes(name));
  const failed = await run();
  assert.notEqual(failed.status, 0);
  assert.match(failed.output, /Cannot process bad\.html: ENOENT/);
  assert.equal((await run('--force')).read('2'), 'N');
  const dry = await run('--force', '--no-write');
  assert.deepEqual(written(dry), []);
});
