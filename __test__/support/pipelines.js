'use strict';
// Pages through the plugins that bundle, by hand and under real gulp.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { Transform } = require('node:stream');
const { test } = require('node:test');
const { runGulp, vinyl } = require('./hosts.js');
const { RED, block, listing, script } = require('./site.js');

const Vinyl = vinyl();

/** A page at `name` in the site `folder`. */
const pageIn = (folder, contents, name = 'p.html') =>
  new Vinyl({
    cwd: folder,
    base: folder,
    path: path.join(folder, name),
    contents: typeof contents === 'string' ? Buffer.from(contents) : contents,
  });

/** Resolves when the stream ends. `texts` has the contents by relative path, in the order they came. */
function through(stream, ...pages) {
  const [files, errors] = [[], []];
  stream.on('data', (file) => files.push(file)).on('error', (error) => errors.push(error));
  pages.forEach((page) => stream.write(page));
  const entry = (file) => [file.relative.replaceAll(path.sep, '/'), String(file.contents)];
  return new Promise((resolve) =>
    stream.on('end', () => resolve({ files, errors, texts: Object.fromEntries(files.map(entry)) })).end(),
  );
}

/** A factory of streams that give what `change` makes of each file. */
const step = (change) => () =>
  new Transform({
    objectMode: true,
    transform(file, _, done) {
      new Promise((resolve) => resolve(change(file))).then((files) => {
        for (const one of [files].flat()) this.push(one);
        done();
      }, done);
    },
  });

const upper = step((file) => Object.assign(file, { contents: Buffer.from(String(file.contents).toUpperCase()) }));
const revved = step((file) => Object.assign(file, { stem: `${file.stem}-1a` }));
const withMap = step((file) => [file, Object.assign(file.clone(), { path: `${file.path}.map` })]);
const failing = step(() => Promise.reject(new Error('the step broke')));

/** Tests a drop-in under gulp 4 and 5. `call` is source text that makes its stream from `plugin` and the factory `slow`. */
function testUnderGulp(name, call) {
  const numbers = Array.from({ length: 70 }, (_, index) => index);
  const gulpfile = `
    const gulp = require('gulp');
    const { Transform } = require('node:stream');
    const plugin = require('groundup-native/compat/${name}');
    const slow = () => new Transform({ objectMode: true, transform: (file, _, done) => setTimeout(done, 1, null, file) });
    const built = (glob) => gulp.src(glob, { encoding: false }).pipe(${call});
    const written = (stream, folder) => stream.pipe(slow()).pipe(gulp.dest(folder));
    exports.good = () => written(built(['src/p*.html', 'src/*.png']), 'dist');
    exports.bad = () => written(built('src/*.html'), 'failed');
    exports.heard = () => written(built('src/*.html').on('error', (error) => console.log('heard', error.message)), 'heard');`;
  const files = {
    'gulpfile.js': gulpfile,
    'src/red.png': RED,
    'src/a.js': 'a()',
    'src/b.js': 'b()',
    'src/bad.html': block('js bad.js', script('gone.js')),
    ...Object.fromEntries(numbers.map((n) => [`src/p${n}.html`, block(`js o${n}.js`, script('a.js'), script('b.js'))])),
  };
  for (const major of [4, 5]) {
    test(`builds many pages under gulp ${major}, and fails the task for a missing source`, async () => {
      const { status, output, folder, read } = await runGulp(major, files, { args: ['--series', 'good', 'bad'] });
      assert.match(output, /Finished 'good'[^]*gone\.js/);
      assert.equal(status, 1, output);
      assert.equal(listing(path.join(folder, 'dist')).length, numbers.length * 2 + 1);
      assert.deepEqual(fs.readFileSync(path.join(folder, 'dist/red.png')), RED);
      for (const n of numbers) {
        assert.equal(read(`dist/p${n}.html`), script(`o${n}.js`));
        assert.match(read(`dist/o${n}.js`), /^a\(\)\r?\nb\(\)$/);
      }
    });
  }

  test('goes on under gulp 4 when the error has a listener', async () => {
    const { status, output, read } = await runGulp(4, files, { args: ['heard'] });
    assert.match(output, /heard .*gone\.js/);
    assert.equal(status, 0, output);
    for (const n of numbers) assert.equal(read(`heard/p${n}.html`), script(`o${n}.js`));
  });

  test('fails the task even then under gulp 5, whose src stops at any error', async () => {
    const { status, output } = await runGulp(5, files, { args: ['heard'] });
    assert.match(output, /heard .*gone\.js[^]*'heard' errored/);
    assert.equal(status, 1, output);
  });
}

module.exports = { failing, pageIn, revved, step, testUnderGulp, through, upper, withMap };
