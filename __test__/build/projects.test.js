'use strict';
// Projects as people have them: workspaces, old encodings and names in upper case.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { minifyJs } = require('groundup-native');
const { assertSame } = require('../support/browser.js');
const { built, cli, folderWith, listing, page, say, script, sheet, snapshot } = require('../support/site.js');

function workspace(files, links) {
  const folder = folderWith(files);
  for (const [name, target] of Object.entries(links)) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.symlinkSync(path.join(folder, target), path.join(folder, name), 'junction');
  }
  const cwd = path.join(folder, 'packages', 'site');
  const run = (command) => JSON.parse(cli([command, '--json'], { cwd }).stdout);
  return { ...run('build'), run, names: listing(path.join(cwd, 'dist')), out: snapshot(path.join(cwd, 'dist')) };
}

test("a pnpm workspace's store and linked packages are read, but not its other files", () => {
  const tags = [script('../node_modules/x/x.js'), sheet('../node_modules/@us/ui/ui.css'), script('../../api/db.js')];
  const site = workspace(
    {
      'pnpm-workspace.yaml': 'packages: [packages/*]',
      'node_modules/.pnpm/x@1/node_modules/x/x.js': 'x()',
      'packages/ui/ui.css': 'p { background: url(dot.png) }',
      'packages/ui/dot.png': '',
      'packages/api/db.js': '',
      'packages/site/src/index.html': tags.join(''),
    },
    {
      'packages/site/node_modules/x': 'node_modules/.pnpm/x@1/node_modules/x',
      'packages/site/node_modules/@us/ui': 'packages/ui',
    },
  );
  assert.deepEqual(site.names, [
    'index.html',
    'node_modules/@us/ui/dot.png',
    'node_modules/@us/ui/ui.css',
    'node_modules/x/x.js',
  ]);
  assert.deepEqual(
    site.warnings.map(({ code }) => code),
    ['outside-project'],
  );
});

test("a Less sheet imports packages by name, and those import the workspace's others", () => {
  const site = workspace(
    {
      'pnpm-workspace.yaml': 'packages: [packages/*]',
      'packages/tokens/t.less': '@top: 1px;',
      'packages/ui/ui.less': '@import "./node_modules/tokens/t.less";',
      'packages/site/src/index.html': sheet('a.less'),
      'packages/site/src/a.less': '@import "ui/ui.less"; p { top: @top }',
    },
    { 'packages/site/node_modules/ui': 'packages/ui', 'packages/ui/node_modules/tokens': 'packages/tokens' },
  );
  assert.deepEqual([site.out['a.css'], site.warnings], ['p{top:1px}', []]);
});

test('packages that Yarn or npm has hoisted are read, by build and by verify', () => {
  const files = {
    'node_modules/x/x.js': say(1),
    'packages/site/src/index.html': page(script('../../../node_modules/x/x.js')),
  };
  const site = workspace({ ...files, 'package.json': '\ufeff{ "workspaces": { "packages": ["packages/*"] } }' }, {});
  assert.deepEqual([site.names, site.warnings], [['index.html', 'node_modules/x/x.js'], []]);
  assert.deepEqual(
    site.run('verify').pages.map(({ status }) => status),
    ['same'],
  );
  assert.equal(workspace({ ...files, 'package.json': '{}' }, {}).warnings[0].code, 'outside-project');
});

const bytes = (text) => Buffer.from(text, 'latin1');
// The second byte of the first letter is that of a backslash, and ISO-2022-JP spells a letter with a quote.
const encoded = {
  'a.js': bytes(`function  name(long) { return long }\n${say('name("\x95\x5c") + String.raw`\x8e\xa6`')}`),
  'b.js': bytes(say('"\x1b$B$"\x1b(B"')),
  'c.js': bytes(say('"\xc3\xa9"')),
  'a.css': bytes('p::after {  content: "\x95\x5c"  }'),
};
const encodedTags = [
  script('a.js', 'charset="Shift_JIS"') + script('b.js', 'charset="iso-2022-jp"') + script('c.js', 'charset="latin1"'),
  sheet('a.css', 'charset="shift_jis"'),
];

for (const options of [{}, { minify: 'max', bundle: true }, { inline: 'all' }])
  test(`scripts and sheets are read in the charsets of their tags: ${JSON.stringify(options)}`, async () => {
    const site = await assertSame(
      { 'index.html': page(`<p>a</p>${encodedTags[0]}`, encodedTags[1]), ...encoded },
      options,
    );
    assert.deepEqual([site.title, site.warnings], ['[表示][あ][Ã©]', []]);
    assert.doesNotMatch(site.read('inline' in options ? 'index.html' : 'a.js'), /long|a\.js/);
  });

test('exclude takes a folder with brackets or braces in its name as written', async () => {
  const files = ['index.html', 'site [old]/a.html', 'copy {1,2}/a.txt', 'copy {1,2}/b.png'].map((name) => [name, '']);
  const site = await built(Object.fromEntries(files), { exclude: ['site [old]', 'copy {1,2}/*.txt'] });
  assert.deepEqual(site.names, ['copy {1,2}/b.png', 'index.html']);
});

test('extensions count in upper case too', async () => {
  const library = 'var  kept  =  1';
  const site = await built({
    'INDEX.HTM': script('A.JS') + script('B.MIN.JS') + sheet('C.LESS'),
    'A.JS': 'var  a  =  1',
    'B.MIN.JS': library,
    'C.LESS': '@a: 1px; p { top: @a }',
  });
  assert.deepEqual(
    ['A.JS', 'B.MIN.JS', 'C.css'].map((name) => site.read(name)),
    ['var a=1;', library, 'p{top:1px}'],
  );
  assert.equal((await minifyJs('var long = 1; f(long)', { filename: 'A.MJS' })).code, 'var e=1;f(e);');
  const cwd = folderWith({
    'src/a.js': 'export const  a = 1',
    'src/index.html': '',
    'MAP.JSON': JSON.stringify({ ductTape: { source: 'src', target: 'out', entries: { 'A.JS': 'a.js' } } }),
    'ONE.JS': 'module.exports = { target: "one" }',
  });
  for (const args of [['MAP.JSON'], ['--config', 'ONE.JS']]) assert.equal(cli(['build', ...args], { cwd }).stderr, '');
  assert.match(snapshot(cwd)['out/A.JS'], /exports\.a=/);
  assert.deepEqual(listing(path.join(cwd, 'one')), ['a.js', 'index.html']);
});
