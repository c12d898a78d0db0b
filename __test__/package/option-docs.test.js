'use strict';
// The manual's lists of options agree with the table of options.
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { optionsOf } = require('../../lib/tools/options/table.js');
const { readPage } = require('../support/manual.js');

const codeIn = (text) => Array.from(text.matchAll(/`(.*?)`/g), ([, code]) => code);
const cellsOf = (line) => line.slice(2, -2).split(' | ');
const namesIn = (options) => options.map(({ name }) => name).sort();
const addedBy = (taker) => optionsOf(taker).filter(({ takenBy }) => !takenBy.includes('build'));

/** The tables of a page whose first column has this heading. A row is its cells, by their headings. */
function tablesIn(file, firstHeading) {
  const tables = readPage(file).text.match(/(^\|.*\n)+/gm);
  return tables
    .map((table) => table.trimEnd().split('\n').map(cellsOf))
    .filter(([headings]) => headings[0] === firstHeading)
    .map(([headings, , ...rows]) => rows.map((row) => Object.fromEntries(row.map((cell, at) => [headings[at], cell]))));
}

/** As the manual writes a value. */
const written = (value) => (typeof value === 'string' ? [value, `'${value}'`] : [String(value)]);

/** Each option has a row, with its flags in `command` and its default. */
function assertLists(rows, options, command) {
  assert.deepEqual(rows.flatMap((row) => codeIn(row.Option)).sort(), namesIn(options));
  for (const option of options) {
    const row = rows.find((one) => codeIn(one.Option).includes(option.name));
    const isAsInBuild = row.Flag === 'as in `build`';
    const flags = Object.entries(option.commands?.includes(command) ? option.flags : {});
    const shown = codeIn(row.Flag).map((usage) => usage.split(' ')[0].replace(/^--no-/, '--'));
    const named = flags.flatMap(([name, { short }]) => (short ? [`--${name}`, `-${short}`] : [`--${name}`]));
    if (isAsInBuild) assert.ok(named.length > 0 && option.commands.includes('build'), `the flags of ${option.name}`);
    else assert.deepEqual([...new Set(shown)], named, `the flags of ${option.name}`);
    // Prose, such as "none", is for an option that has no one default.
    const [, stated] = /^`([^`]*)`( \(.*\))?$/.exec(row.Default) ?? [];
    const expected = 'default' in option ? written(option.default) : [undefined];
    assert.ok(expected.includes(stated), `the default of ${option.name} is ${option.default}, not ${row.Default}`);
  }
}

/** The first group of `pattern` in a page, as sorted names. */
const listedIn = (file, pattern) => codeIn(pattern.exec(readPage(file).text)[1]).sort();

test("options.md lists build's options, with their flags and defaults", () => {
  assertLists(tablesIn('docs/options.md', 'Option').flat(), optionsOf('build'), 'build');
});

test("inlining.md lists inline's", () => {
  assertLists(tablesIn('docs/inlining.md', 'Option')[0], optionsOf('inline'), 'inline');
});

test('checking.md lists what check and verify add, and the options of build that verify uses', () => {
  const [ofCheck, ofVerify] = tablesIn('docs/checking.md', 'Option');
  assertLists(ofCheck, addedBy('check'), 'check');
  assertLists(ofVerify, addedBy('verify'), 'verify');
  const used = optionsOf('build').filter(({ name, commands }) => name === 'source' || commands?.includes('verify'));
  assert.deepEqual(listedIn('docs/checking.md', /config file, and uses ([^.]*)/), namesIn(used));
});

test('watch.md names the options of build that watch lacks', () => {
  const lacking = optionsOf('build').filter(({ takenBy }) => !takenBy.includes('watch'));
  assert.deepEqual(
    listedIn('docs/watch.md', /the same options as `build`, except (.*?), and resolves/),
    namesIn(lacking),
  );
  assert.deepEqual(addedBy('watch'), []);
});

test("minifying.md lists each minifier's options", () => {
  const [rows] = tablesIn('docs/minifying.md', 'Option');
  for (const [taker, language] of Object.entries({ minifyHtml: 'HTML', minifyCss: 'CSS', minifyJs: 'JS' })) {
    const own = rows.filter((row) => row.For === 'all' || row.For.split(', ').includes(language));
    assert.deepEqual(own.flatMap((row) => codeIn(row.Option)).sort(), namesIn(optionsOf(taker)), taker);
  }
});

test("gulp-and-grunt.md lists the plugins' options", () => {
  const [, forPages] = tablesIn('docs/options.md', 'Option');
  const others = listedIn('docs/gulp-and-grunt.md', /^\| `useref\(options\)`.* It takes (.*)/m);
  assert.deepEqual(
    [...forPages.flatMap((row) => codeIn(row.Option)), ...others].sort(),
    namesIn(optionsOf('gulp.useref')),
  );
  assert.deepEqual(
    listedIn('docs/gulp-and-grunt.md', /^\| `minify\(options\)`.* It takes (.*)/m),
    namesIn(optionsOf('gulp.minify')),
  );
});
