'use strict';
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { gzipSync } = require('node:zlib');
const { RED, block, cli, folderWith, listing, script, snapshot } = require('../support/site.js');

const site = { 'src/index.html': `<p>a   b</p>${script('a.js')}`, 'src/a.js': 'var  a' };

test('build prints the sizes and the time, in colour only when asked', () => {
  const cwd = folderWith(site);
  const { status, stdout } = cli(['build', 'src', '--out', 'out'], { cwd, env: { NO_COLOR: '1', FORCE_COLOR: '1' } });
  assert.equal(status, 0);
  assert.match(
    stdout,
    /^Over the wire +Files +Before +After +Saved\nPages +1 +40 B .*\nScripts +1 +6 B +6 B +0\.0%\nTotal +2 +46 B .*\n\nBuilt 2 files into out in \d+ ms\n$/,
  );
  assert.ok(!stdout.includes('\x1b'));
  assert.ok(cli(['build'], { cwd, env: { FORCE_COLOR: '1' } }).stdout.includes('\x1b[32m'));
});

test('flags reach their options', () => {
  const cwd = folderWith({ 'src/p.tpl': `<p>a   b</p>${script('@/a.js')}`, 'src/js/a.js': 'var  a', 'src/unused': '' });
  const args = [
    '--pages',
    '*.tpl',
    '--prefixes',
    '@/=js',
    '--minify',
    'max',
    '--no-minify-html',
    '--hash=names',
    '--prune',
    '--manifest',
    'm.json',
    '--json',
  ];
  const { manifest } = JSON.parse(cli(['build', ...args], { cwd }).stdout);
  const built = snapshot(path.join(cwd, 'dist'));
  assert.deepEqual(Object.keys(built), [manifest['js/a.js'], 'm.json', 'p.tpl']);
  assert.equal(built['p.tpl'], `<p>a   b</p>${script(manifest['js/a.js'].replace('js', '@'))}`);
});

const configs = {
  'groundup.config.js': 'module.exports = { target: "a", manifest: "m.json" }',
  'groundup.config.mjs': 'export default { target: "a", manifest: "m.json" }',
  'groundup.config.json': '\uFEFF{ "target": "a", "manifest": "m.json" }',
};
for (const [name, text] of Object.entries(configs)) {
  test(`options come from ${name}, and flags override them`, () => {
    const cwd = folderWith({ ...site, [name]: text });
    cli(['build', '--manifest', 'n.json'], { cwd });
    assert.deepEqual(listing(path.join(cwd, 'a')), ['a.js', 'index.html', 'n.json']);
  });
}

test('a failure exits with 1, and shows the place, a frame and a hint', () => {
  const cwd = folderWith({ 'index.html': block('js all.js', script('no.js')) });
  const { status, stderr } = cli(['build'], { cwd });
  assert.equal(status, 1);
  assert.match(stderr, /^error cannot find no\.js.*\n {2}index\.html:2:14\n {2}2 \| <script.*\n.*\^\n {2}hint: /);
  assert.equal(JSON.parse(cli(['build', '--json'], { cwd }).stdout).error.line, 2);
});

test('wrong usage exits with 2', () => {
  const cwd = folderWith();
  for (const args of [
    [],
    ['biuld'],
    ['build', '--prun'],
    ['build', '--out'],
    ['build', 'a', 'b'],
    ['build', '--hash=no'],
    ['build', '-c', 'none.json'],
  ]) {
    assert.equal(cli(args, { cwd }).status, 2, args.join(' '));
  }
  assert.match(cli(['build', '--prun'], { cwd }).stderr, /Did you mean --prune/);
});

test('--help is one screen with examples, and names every command', () => {
  const lines = cli(['--help']).stdout.trimEnd().split('\n');
  assert.ok(lines.length <= 24 && lines.every(({ length }) => length <= 80));
  const commands = /name a command: (.*) \[/.exec(cli([]).stderr)[1].split(', ');
  assert.deepEqual(lines.flatMap((line) => /^ {2}([\w-]+) {2}/.exec(line)?.[1] ?? []).sort(), commands.sort());
  const examples = lines.flatMap((line) => /^ {2}groundup ((?:build|inline) .*?) {2}/.exec(line)?.[1] ?? []);
  const cwd = folderWith({ ...site, 'src/a.js': '', 'page.html': '' });
  assert.ok(examples.length >= 3);
  for (const example of examples) assert.equal(cli(example.split(' '), { cwd }).status, 0, example);
  assert.equal(cli(['--version']).stdout.trim(), require('../../package.json').version);
});

test("a command's flags come in groups, and those that remove files say what can go wrong", () => {
  const { stdout } = cli(['build', '--help']);
  assert.ok(stdout.split('\n').every(({ length }) => length <= 80));
  assert.match(stdout, /\nThe site:\n {2}-o, --out[^]*\n\nMaking it smaller:\n +--optimize [^]*\n\nGeneral:\n +--json/);
  assert.match(stdout, /\nRemoving files:\n +--prune [^]*Caution:[^]*\n +--clean [^]*Caution:/);
});

/** The rows of the summary, as `[files, before, after, saved]`. */
function summaryOf(files, ...flags) {
  const { stdout } = cli(['build', ...flags], { cwd: folderWith(files) });
  const rows = stdout.matchAll(/^(\w+) +(\d+) +~?([\d.]+) (k?)B +~?([\d.]+) (k?)B +~?(\S+)%$/gm);
  const rowOf = ([, kind, count, was, wasK, now, nowK, saved]) => [
    kind,
    [Number(count), was * (wasK ? 1000 : 1), now * (nowK ? 1000 : 1), Number(saved)],
  ];
  return { stdout, rows: Object.fromEntries([...rows].map(rowOf)) };
}

const assertNear = (ours, expected, share) =>
  assert.ok(Math.abs(ours / expected - 1) <= share, `${ours} for ${expected}`);
const wordy = (seed, count) =>
  Array.from({ length: count }, (_, at) => (seed * 7919 + at * at * 31).toString(36)).join(' ');

test('the summary has gzipped sizes of what pages lead to, and counts each source once', () => {
  const code = `/* ${wordy(1, 100)} */ var text = '${wordy(2, 100)}';`;
  const files = {
    'src/a.html': `${block('js all.js', script('a.js'))}<img src="a.png">`,
    'src/b.html': block('js all.js', script('a.js')),
    'src/a.js': code,
    'src/a.png': RED,
    'src/notes.txt': wordy(3, 100),
  };
  const { rows, stdout } = summaryOf(files, '--images');
  assert.deepEqual(Object.keys(rows), ['Pages', 'Scripts', 'Images', 'Total']);
  const [count, before, after, saved] = rows.Scripts;
  assert.deepEqual([count, saved], [1, Number((100 - (100 * after) / before).toFixed(1))]);
  assertNear(before, gzipSync(code).length, 0.03);
  assertNear(after, gzipSync(`var text="${wordy(2, 100)}";`).length, 0.03);
  assert.ok(rows.Images[1] === RED.length && rows.Images[2] < RED.length);
  assertNear(rows.Total[2], rows.Pages[2] + after + rows.Images[2], 0.05);
  assert.match(stdout, /\nNot counted: 2 files that no built page loads/);
});

test('the sizes of very many pages are estimated, and marked so', () => {
  const pages = Array.from({ length: 1200 }, (_, at) => [`src/${at}.html`, `<p>${wordy(at, 40 + (at % 7) * 9)}</p>`]);
  const { rows, stdout } = summaryOf(Object.fromEntries(pages));
  assert.match(stdout, /\nPages +1200 +~.*\nTotal +1200 +~/);
  assertNear(
    rows.Pages[1],
    pages.reduce((sum, [, text]) => sum + gzipSync(text).length, 0),
    0.03,
  );
});

test('the sizes of large texts are estimated, and marked so, unless the build compresses them anyway', () => {
  const code = fs.readFileSync(require.resolve('lodash/lodash.js'), 'utf8');
  const files = { 'src/index.html': script('a.js') + script('b.min.js'), 'src/a.js': code, 'src/b.min.js': code };
  const gzipped = 2 * gzipSync(code).length;
  const { rows, stdout } = summaryOf(files);
  assert.match(stdout, /\nPages +1 +\d.*\nScripts +2 +~.*\nTotal +3 +~/);
  assertNear(rows.Scripts[1], gzipped, 0.1);
  const exact = summaryOf(files, '--optimize-compress');
  assert.doesNotMatch(exact.stdout, /~/);
  assertNear(exact.rows.Scripts[1], gzipped, 0.015);
});

test('the older formats of a font that comes as WOFF2 are not in the summary', () => {
  const face = (...names) => `@font-face{font-family:a;src:${names.map((name) => `url(${name})`)}}`;
  const fonts = ['a.woff2', 'a.ttf', 'a.svg', 'b.woff'];
  const { rows, stdout } = summaryOf({
    'src/index.html': `<style>${face(...fonts.slice(0, 3))}${face('b.woff')}</style>`,
    ...Object.fromEntries(fonts.map((name) => [`src/${name}`, wordy(1, 100)])),
  });
  assert.deepEqual(Object.keys(rows), ['Pages', 'Fonts', 'Total']);
  assert.deepEqual(rows.Fonts.slice(0, 2), [2, 2 * wordy(1, 100).length]);
  assert.match(stdout, /\nNot counted: 2 files/);
});

test('a missing file that many pages name is printed once, with a count', () => {
  const pages = Array.from({ length: 200 }, (_, at) =>
    at % 2 ? [`src/${at}.html`, script('gone.js')] : [`src/sub/${at}.html`, script('../gone.js')],
  );
  const cwd = folderWith({ ...Object.fromEntries(pages), 'src/z.html': script('other.js') });
  for (const command of ['build', 'check']) {
    const { stderr } = cli([command], { cwd });
    assert.deepEqual(stderr.match(/cannot find \S+|It is named.*|\.\.\. and/g), [
      'cannot find gone.js',
      'It is named 200 times, in 200 files.',
      'cannot find other.js',
    ]);
  }
  assert.equal(JSON.parse(cli(['build', '--json'], { cwd }).stdout).warnings.length, 201);
});
