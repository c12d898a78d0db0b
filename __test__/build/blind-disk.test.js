'use strict';
// Disks that take two spellings for one name. Linux gets a stand-in; macOS and Windows have the real thing.
const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { runNode } = require('../support/hosts.js');
const { block, cli, folderWith, listing, root, script, snapshot } = require('../support/site.js');

const [COMPOSED, DECOMPOSED] = ['caf\u00e9', 'cafe\u0301'];
const CODE = 'var  answer  =  1;\n';
let standIn;

function envFor(folder) {
  if (process.platform !== 'linux') return process.env;
  if (!standIn) {
    standIn = path.join(folderWith(), 'blind-disk.so');
    execFileSync('cc', [
      '-w',
      '-shared',
      '-fPIC',
      '-o',
      standIn,
      path.join(__dirname, '..', 'support', 'blind-disk.c'),
      '-ldl',
    ]);
  }
  return { ...process.env, LD_PRELOAD: standIn, BLIND_DISK: folder };
}

function buildBlind(files, ...flags) {
  const cwd = folderWith(files);
  const { stdout, stderr } = cli(['build', '--json', ...flags], { cwd, env: envFor(cwd) });
  assert.equal(stderr, '');
  const dist = path.join(cwd, 'dist');
  return { ...JSON.parse(stdout), cwd, out: fs.existsSync(dist) ? snapshot(dist) : {} };
}

const renamed = {
  'src/index.html': '<img src="images/a.png">',
  'src/images/a.png': 'new',
  'src/logo.png': 'same',
  'dist/Images/A.png': 'old',
  'dist/Logo.png': 'same',
};
const expected = { 'images/a.png': 'new', 'index.html': '<img src=images/a.png>', 'logo.png': 'same' };

test('clean keeps the outputs whose names have changed case, and respells them', () => {
  const { out, cleaned, warnings } = buildBlind({ ...renamed, 'dist/Images/gone.png': '' }, '--clean');
  assert.deepEqual([out, cleaned, warnings], [expected, ['Images/gone.png'], []]);
});

test("without clean they are respelled too, but not a folder that holds somebody else's files", () => {
  assert.deepEqual(buildBlind(renamed).out, expected);
  const { out, warnings } = buildBlind({ ...renamed, 'dist/Images/upload.png': '' });
  assert.deepEqual(Object.keys(out), ['Images/a.png', 'Images/upload.png', 'index.html', 'logo.png']);
  assert.deepEqual(
    warnings.map(({ code }) => code),
    ['letter-case'],
  );
});

test('a script that pages name in other cases is one file, and its URL is corrected', () => {
  const { out } = buildBlind({
    'src/a.html': script('JS/App.js'),
    'src/b.html': script('js/app.JS'),
    'src/js/app.js': CODE,
  });
  assert.deepEqual(Object.keys(out), ['a.html', 'b.html', 'js/app.js']);
  assert.equal(out['js/app.js'], 'var answer=1;');
  assert.match(out['a.html'], /src="js\/app\.js\?v=\w+"/);
  assert.equal(out['b.html'], out['a.html']);
});

test('a pinned script keeps the URL that the site knows it by', () => {
  const html = `<script type=module src=Lib.js></script><script type=module>import"./Lib.js";</script>`;
  assert.equal(buildBlind({ 'src/index.html': html, 'src/lib.js': CODE }).out['index.html'], html);
});

test('two contents for two spellings of one place are a conflict', () => {
  const { error, out } = buildBlind(
    { 'src/index.html': block('js App.js', script('app.js')), 'src/app.js': CODE },
    '--no-hash',
  );
  assert.deepEqual([error.code, out], ['output-conflict', {}]);
  assert.match(error.message, /^app\.js, which on this disk is also App\.js, would get two contents/);
});

test('a bundle goes into its folder as the source spells that', () => {
  const files = { 'src/js/a.js': CODE, 'src/js/b.js': CODE, 'src/.HTACCESS': 'Options -Indexes' };
  for (const html of [block('js JS/all.js', script('js/a.js')), script('JS/a.js') + script('JS/b.js')]) {
    const { out, warnings } = buildBlind({ ...files, 'src/index.html': html }, '--bundle', '--cache-headers');
    assert.deepEqual(warnings, []);
    assert.match(out[/src="?(js\/[\w.-]+)/.exec(out['index.html'])[1]], /answer=1/);
    assert.match(out['.htaccess'], /^Options -Indexes\n# BEGIN/);
  }
});

test('two new folders that are one on the disk give a warning', () => {
  const html = block('js OUT/a.js', script('a.js')) + block('js out/b.js', script('a.js'));
  assert.deepEqual(
    buildBlind({ 'src/index.html': html, 'src/a.js': CODE }).warnings.map(({ code, message }) => [code, message]),
    [['letter-case', 'out is written as OUT, since this disk takes them for one']],
  );
});

test("a server's prefix stays in a URL of another spelling", () => {
  const files = { 'src/index.html': script('{{s}}/JS/a.js'), 'src/static/js/a.js': CODE };
  assert.match(buildBlind(files, '--prefixes', '{{s}}/=static/').out['index.html'], /"\{\{s\}\}\/JS\/a\.js\?v=/);
});

test('the source and the target are known in any case', () => {
  const { error, cwd } = buildBlind({ 'src/index.html': 'a', 'src/notes.txt': '' }, '--out', 'SRC', '--clean');
  assert.equal(error.code, 'invalid-target');
  assert.deepEqual(listing(cwd), ['src/index.html', 'src/notes.txt']);
  const { files } = buildBlind({ 'index.html': 'a', 'dist/index.html': 'old' }, '--out', 'DIST');
  assert.deepEqual(
    files.map((file) => file.path),
    ['index.html'],
  );
});

test('a watcher keeps an output whose source is renamed to another case', async () => {
  const cwd = folderWith({ 'src/index.html': 'a', 'src/Images/a.png': '1' });
  const program = `const fs = require('fs');
    require(${JSON.stringify(root)}).watch({}).then((watcher) => {
      watcher.on('build', ({ files }) => files.some((file) => file.path === 'images/a.png') && watcher.close());
      fs.renameSync('src/Images', 'between');
      fs.renameSync('between', 'src/images');
    })`;
  assert.deepEqual(await runNode(['-e', program], { cwd, env: envFor(cwd) }), { status: 0, output: '' });
  assert.deepEqual(listing(path.join(cwd, 'dist')), ['images/a.png', 'index.html']);
});

// Windows tells the two encodings of an accent apart.
const accents = process.platform === 'win32' ? [DECOMPOSED, DECOMPOSED] : [COMPOSED, DECOMPOSED];

test('an accent names one file in either encoding, for tags, scripts, prune and clean', () => {
  const [typed, saved] = accents;
  const { out, cleaned } = buildBlind(
    {
      'src/index.html': `<meta charset=utf-8>${script(`${typed}.js`)}<script>fetch("${typed}.json")</script>`,
      [`src/${saved}.js`]: CODE,
      [`src/${saved}.json`]: '{}',
      [`dist/${typed}.json`]: 'old',
    },
    '--clean',
    '--prune',
  );
  assert.deepEqual(Object.keys(out), [`${saved}.js`, `${saved}.json`, 'index.html']);
  assert.deepEqual([out[`${saved}.js`], out[`${saved}.json`], cleaned], ['var answer=1;', '{}', []]);
});
