'use strict';
// The dialect of globs, and folders whose names look like globs.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { once } = require('node:events');
const { Readable } = require('node:stream');
const { test } = require('node:test');
const { build, ductTape, watch } = require('groundup-native');
const globHtml = require('groundup-native/compat/glob-html');
const usemin = require('groundup-native/compat/gulp-usemin');
const useref = require('groundup-native/compat/gulp-useref');
const { runGrunt, runNode } = require('../support/hosts.js');
const { pageIn, through } = require('../support/pipelines.js');
const { block, built, folderWith, script, snapshot, write } = require('../support/site.js');

const filesNamed = (names) => Object.fromEntries(names.split(' ').map((name) => [name, name]));
const NAMES = filesNamed('a b c d e ab abab aab ba 1 2 3 10 01 02 09 -1 0 .hid/a x/a x/y/a');

for (const [pattern, expected] of Object.entries({
  '{a,{b,c}}': 'a b c',
  '{a{,b},{x/{,y/}a}}': 'a ab x/a x/y/a',
  '{1..3}': '1 2 3',
  '{3..2}': '2 3',
  '{-1..1}': '-1 0 1',
  '{01..10}': '01 02 09 10',
  '{1..10..9}': '1 10',
  '{1..3..0}': '1 2 3',
  '{a..c}': 'a b c',
  '{e..a..-2}': 'a c e',
  '{a,{1..2}}': '1 2 a',
  '{1..c}': '',
  '{x,.hid}/*': '.hid/a x/a x/y',
  '{,x}/a': 'a x/a',
  '@(c|+(ab))': 'ab abab c',
  '+(a|@(b|c))': 'a aab ab abab b ba c',
  '!(@(*a*|*[0-9])|[c-x])': 'b',
  '!({a..d}*|*{0..9}|x)': 'e',
  '+(a{a,{b,c}})': 'ab abab',
})) {
  test(`${pattern} matches ${expected || 'nothing'}`, () => {
    process.chdir(folderWith(NAMES));
    assert.equal(ductTape.files.mapFile(pattern).join(' '), expected);
  });
}

test('pages and exclude know nested braces and ranges', async () => {
  const files = filesNamed('a.txt b.txt c.txt d.txt 08.txt 10.txt 11.txt 8.txt');
  const { names } = await built(files, { exclude: ['{a,{b,c}}.txt', '{08..10}.txt'] });
  assert.deepEqual(names, ['11.txt', '8.txt', 'd.txt']);
});

test('braces expand only so far, and nested groups need no backtracking', () => {
  process.chdir(folderWith({ ['a'.repeat(60)]: '' }));
  const { mapFile } = ductTape.files;
  const widest = '{-9223372036854775808..9223372036854775807}';
  for (const pattern of ['{0..10000}', widest, '{a,b}'.repeat(40), `${'{'.repeat(9999)}${',}'.repeat(9999)}`])
    assert.throws(() => mapFile(pattern), { code: 'limit' });
  assert.deepEqual(mapFile('*{1..10000}.png'), []);
  assert.deepEqual(mapFile(`${'+('.repeat(20)}a${')'.repeat(20)}`), ['a'.repeat(60)]);
});

const SITE = {
  'src/js/a.js': 'a();',
  'src/js/b.js': 'b();',
  'src/img/a.png': 'a',
  'src/img/b.txt': 'b',
};

for (const name of ['site [old] (copy) {1}', 'a {b,c} +(d) {1..2} [']) {
  /** Makes it the working folder. */
  function enter(files = {}) {
    const folder = path.join(folderWith(), name);
    write(folder, { ...SITE, ...files });
    process.chdir(folder);
    return folder;
  }
  const map = { source: 'src', target: 'dist', entries: { 'img/': 'img/*.png', 'code/': 'js/!(a).js' } };
  const COPIES = { 'code/b.js': 'b();', 'img/a.png': 'a' };

  test(`maps copy their globs in "${name}"`, async () => {
    const cli = require.resolve('groundup-native/compat/groundup/.bin/ductTape-cli.js');
    for (const run of [build, ductTape.builder.build, () => runNode([cli])]) {
      enter({ 'app.map.json': JSON.stringify(map) });
      await run(map);
      assert.deepEqual(snapshot('dist'), COPIES);
    }
    assert.deepEqual(ductTape.files.mapFile(path.resolve('src/img/*.png')).map(path.normalize), [
      path.resolve('src/img/a.png'),
    ]);
    await assert.rejects(build({ ...map, entries: { 'img/': 'gone.png' } }), { code: 'missing-file' });
  });

  test(`a watcher sees a new match in "${name}"`, async (t) => {
    const folder = enter();
    const watcher = await watch(map);
    t.after(() => watcher.close());
    const rebuilt = once(watcher, 'build');
    write(folder, { 'src/img/c.png': 'c' });
    await rebuilt;
    assert.deepEqual(snapshot('dist'), { ...COPIES, 'img/c.png': 'c' });
  });

  test(`pages find their sources in "${name}"`, async () => {
    const html = block('js o.js', script('js/*.js'));
    const folder = enter({ [`src/${name}/p.html`]: block('js o.js', script('*.js')), [`src/${name}/c.js`]: 'c();' });
    const source = path.join(folder, 'src');
    await build({ hash: false, templates: true });
    assert.match(fs.readFileSync(`dist/${name}/o.js`, 'utf8'), /^c\(\)/);

    const extra = () => Readable.from([pageIn(source, 'made();', 'js/made.js')]);
    const bundleOf = async (stream) => (await through(stream, pageIn(source, html))).texts['o.js'];
    assert.equal(await bundleOf(usemin()), 'a();\nb();');
    assert.equal(await bundleOf(usemin({ path: '{none,src}' })), 'a();\nb();');
    assert.equal(await bundleOf(useref({ additionalStreams: extra() })), 'a();\nb();\nmade();');
    assert.equal(await bundleOf(useref({ searchPath: ['none', `../../${name}/src`] })), 'a();\nb();');

    const options = { basepath: source, tidy: false };
    const expanded = await new Promise((resolve) => globHtml.process(script('js/*.js', 'glob'), options, resolve));
    assert.deepEqual(expanded.match(/js\/\w+\.js/g), ['js/a.js', 'js/b.js']);
  });

  test(`Grunt's usemin finds revved files under a pattern in "${name}"`, async () => {
    const Gruntfile = `module.exports = (grunt) => {
      const assetsDirs = [require('node:path').resolve(${JSON.stringify(name)}, 'st*')];
      grunt.initConfig({ usemin: { html: 'p.html', options: { assetsDirs } } });
      grunt.loadNpmTasks('groundup-native');
    };`;
    const files = { 'Gruntfile.js': Gruntfile, 'p.html': script('a.js'), [`${name}/static/a.1234abcd.js`]: '' };
    const { read, output } = await runGrunt(files, { args: ['usemin'] });
    assert.equal(read('p.html'), script('a.1234abcd.js'), output);
  });
}
