'use strict';
// Choosing the parts, wherever options are given, and what a build keeps and tells of its work.
const assert = require('node:assert/strict');
const { once } = require('node:events');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { build, watch } = require('groundup-native');
const gulp = require('groundup-native/gulp');
const { runGrunt } = require('../support/hosts.js');
const { AWESOME, photo } = require('../support/media.js');
const { pageIn, through } = require('../support/pipelines.js');
const { built, cli, folderWith, listing, page, sheet, snapshot, write } = require('../support/site.js');

const PARTS = ['photos', 'fonts', 'unusedCss', 'compress', 'lazy', 'firstPaint'];
const SHEET = 'fa/css/font-awesome.css';
const files = {
  ...AWESOME,
  'index.html': page(
    '<i class="fa fa-home"></i>Tea<div style="height:3000px"></div><img src=a.jpg width=650 height=350>',
    sheet(SHEET),
  ),
  'a.jpg': photo(1),
};

/** The parts whose work shows in some outputs, which are texts by name. */
function partsIn(texts) {
  const signs = {
    photos: 'a.webp' in texts,
    fonts: texts[SHEET].includes('.cut.'),
    unusedCss: !texts[SHEET].includes('fa-leaf'),
    compress: 'index.html.br' in texts,
    lazy: texts['index.html'].includes('loading='),
    firstPaint: texts['index.html'].includes('<style'),
  };
  return PARTS.filter((part) => signs[part]);
}
const partsWith = async (optimize) => partsIn(snapshot((await built(files, { optimize })).target));

test('each part can be switched by itself', async () => {
  assert.deepEqual([await partsWith(undefined), await partsWith(true)], [[], PARTS]);
  for (const part of PARTS) {
    assert.deepEqual(await partsWith({ [part]: true }), [part]);
    assert.deepEqual(
      await partsWith({ [part]: false }),
      PARTS.filter((other) => other !== part),
    );
  }
  assert.deepEqual(await partsWith({ unusedCss: { keep: 'x' } }), PARTS);
});

test('a wrong part or setting is refused by its name', async () => {
  await assert.rejects(
    built(files, { optimize: { foto: true } }),
    /"optimize\.foto"\. Did you mean "optimize\.(photos|fonts)"/,
  );
  await assert.rejects(built(files, { optimize: { photos: { quality: 200 } } }), /optimize\.photos\.quality must be/);
  await assert.rejects(built(files, { optimize: { exclude: '[a' } }), { code: 'invalid-option' });
});

test('flags choose among the parts, and keep the settings of the config file', () => {
  const inSource = Object.fromEntries(Object.entries(files).map(([name, content]) => [`src/${name}`, content]));
  const cwd = folderWith({ ...inSource, 'kept.json': '{ "optimize": { "unusedCss": { "keep": "fa-bolt" } } }' });
  const run = (...flags) => {
    assert.equal(cli(['build', '--clean', ...flags], { cwd }).status, 0);
    return snapshot(path.join(cwd, 'dist'));
  };
  assert.deepEqual(partsIn(run('--optimize-fonts', '--optimize-lazy')), ['fonts', 'lazy']);
  assert.deepEqual(partsIn(run('--config', 'kept.json', '--no-optimize')), []);
  const texts = run('--config', 'kept.json', '--optimize', '--no-optimize-photos');
  assert.deepEqual([partsIn(texts), texts[SHEET].includes('fa-bolt')], [PARTS.slice(1), true]);
});

test('the summary and the report give what each part saved', () => {
  const [cwd, source] = [folderWith(), folderWith(files)];
  const { stdout } = cli(['build', source, '--optimize', '--report'], { cwd });
  const report = fs.readFileSync(path.join(cwd, 'groundup-report.html'), 'utf8');
  for (const part of PARTS) {
    assert.match(stdout, new RegExp(`^${part} +\\d+ .* [1-9]\\d*\\.\\d%`, 'm'));
    assert.match(report, new RegExp(`>${part} <small>.*?"better"`));
  }
  assert.match(stdout, /^Fonts +1 +77\.2 kB +[\d.]+ k?B +9\d\.\d%/m);
  assert.match(stdout, new RegExp(`^photos +1 +${(photo(1).length / 1000).toFixed(1)} kB`, 'm'));
});

test('gulp and Grunt take it', async () => {
  const source = folderWith(files);
  const { texts, errors } = await through(
    gulp.useref({ optimize: true }),
    pageIn(source, files['index.html'], 'index.html'),
  );
  assert.deepEqual([partsIn(texts), errors], [PARTS, []]);
  const options = JSON.stringify({ source, optimize: true });
  const Gruntfile = `module.exports = (grunt) => { grunt.initConfig({ groundup: { site: { options: ${options} } } }); grunt.loadNpmTasks('groundup-native'); };`;
  const { folder, output } = await runGrunt({ 'Gruntfile.js': Gruntfile }, { args: ['groundup'] });
  assert.deepEqual(partsIn(snapshot(path.join(folder, 'dist'))), PARTS, output);
});

/** When each entry of a cache was written. Work that is done again writes its entry again. */
const entriesOf = (cache) => listing(cache).map((name) => `${name} ${fs.statSync(path.join(cache, name)).ino}`);

test('with a cache nothing is encoded again, and the bytes are the same on any number of threads', async () => {
  const cache = folderWith();
  const first = await built(files, { optimize: true, cache });
  const [entries, target] = [entriesOf(cache), path.join(folderWith(), 'dist')];
  await build({ source: first.source, target, optimize: true, cache });
  assert.deepEqual([entriesOf(cache), snapshot(target)], [entries, snapshot(first.target)]);
  assert.ok(entries.length >= 6);
  const cwd = folderWith();
  cli(['build', first.source, '--optimize'], { cwd, env: { ...process.env, RAYON_NUM_THREADS: '1' } });
  assert.deepEqual(snapshot(path.join(cwd, 'dist')), snapshot(first.target));
});

test('a watcher follows the words of the site, encodes a photo once, and leaves nothing behind', async (context) => {
  const [source, target, temporary] = [folderWith(files), path.join(folderWith(), 'dist'), folderWith()];
  const before = process.env.TMPDIR;
  process.env.TMPDIR = temporary;
  const watcher = await watch({ source, target, optimize: true }).finally(() =>
    before ? (process.env.TMPDIR = before) : delete process.env.TMPDIR,
  );
  context.after(() => watcher.close());
  const entries = entriesOf(temporary);
  write(source, { 'more.html': page('<i class="fa fa-leaf"></i>', sheet(SHEET)) });
  await once(watcher, 'build');
  assert.match(snapshot(target)[SHEET], /fa-leaf/);
  assert.ok(entries.length >= 6 && entries.every((entry) => entriesOf(temporary).includes(entry)));
  const fresh = await built(
    { ...files, 'more.html': fs.readFileSync(path.join(source, 'more.html')) },
    { optimize: true },
  );
  assert.deepEqual(snapshot(target), snapshot(fresh.target));
  await watcher.close();
  assert.deepEqual(fs.readdirSync(temporary), []);
});
