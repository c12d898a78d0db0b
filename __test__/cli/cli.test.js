'use strict';
const assert = require('node:assert/strict');
const path = require('node:path');
const { test } = require('node:test');
const { RED, block, cli, folderWith, listing, script, snapshot } = require('../support/site.js');

const site = { 'src/index.html': `<p>a   b</p>${script('a.js')}`, 'src/a.js': 'var  a' };

test('build prints the sizes and the time, in colour only when asked', () => {
  const cwd = folderWith(site);
  const { status, stdout } = cli(['build', 'src', '--out', 'out'], { cwd, env: { NO_COLOR: '1', FORCE_COLOR: '1' } });
  assert.equal(status, 0);
  assert.match(
    stdout,
    /Files +Before +After +Gzipped\nPages +1 +40 B +\d+ B +\d+ B\nScripts +1 +6 B +6 B +\d+ B\n\nBuilt 2 files into out in \d+ ms\n$/,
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

test('--help and --version answer', () => {
  assert.match(cli(['--help']).stdout, /Usage: groundup build[^]*--source-maps/);
  assert.equal(cli(['--version']).stdout.trim(), require('../../package.json').version);
});

test('images that got smaller are not counted as pages', () => {
  const cwd = folderWith({ 'src/index.html': '<img src="a.png">', 'src/a.png': RED });
  assert.match(cli(['build', '--images'], { cwd }).stdout, new RegExp(`Pages +1 .*\\nOther +1 +${RED.length} B`));
});
