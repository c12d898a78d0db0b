'use strict';
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { check } = require('groundup-native');
const { RED, block, cli, folderWith, root, script, sheet, snapshot } = require('../support/site.js');

const brief = (source, diagnostics) =>
  diagnostics.map(({ code, file, line }) => `${path.relative(source, file)}:${line} ${code}`);

test('check reports every fault by place, and writes nothing', async () => {
  const source = folderWith({
    'index.html': [
      block('js all.js', script('gone.js'), script('also-gone.js')),
      '<img src="Logo.PNG"><a href="route">r</a><a href="#top">t</a>',
      '<a href="nowhere.html">n</a>',
      script('bad.min.js') + sheet('a.css') + sheet('b.min.css'),
      '<script>if (</script>',
    ].join('\n'),
    'open.html': `<!-- build:css x.css -->\n${sheet('none.css')}<img src="logo.png">`,
    'near.html': '<!-- build js a.js -->',
    'bad.min.js': '\nfunction (',
    'a.css': 'p { background: url(LOGO.png) }\n}\nb { top: 0 }',
    'b.min.css': 'p{color red}',
    'logo.png': RED,
    'unused.txt': '',
    'Unused.txt': '',
  });
  const before = snapshot(source);
  const { findings, notes } = await check({ source, target: path.join(source, 'dist') });
  assert.deepEqual(brief(source, findings), [
    'a.css:1 letter-case',
    'a.css:2 syntax',
    'b.min.css:1 syntax',
    'bad.min.js:2 syntax',
    'index.html:2 missing-file',
    'index.html:3 missing-file',
    'index.html:5 letter-case',
    'index.html:6 missing-file',
    'index.html:8 syntax',
    'near.html:1 stray-marker',
    'open.html:1 unclosed-block',
    'open.html:2 missing-file',
    'unused.txt:null letter-case',
  ]);
  assert.deepEqual(brief(source, notes), ['Unused.txt:null unreferenced', 'unused.txt:null unreferenced']);
  assert.deepEqual([snapshot(source), fs.existsSync(path.join(source, 'dist'))], [before, false]);
});

test('notes do not fail the command, and findings do', () => {
  const cwd = folderWith({
    'src/index.html': script('a.js'),
    'src/a.js': 'fetch("data.json")',
    'src/data.json': '1',
    'src/old.png': RED,
  });
  const { status, stdout } = cli(['check'], { cwd });
  assert.deepEqual([status, stdout], [0, 'note nothing refers to src/old.png\n\nFound no problems\n']);
  fs.rmSync(path.join(cwd, 'src/a.js'));
  const failed = cli(['check', '--json'], { cwd });
  assert.deepEqual([failed.status, JSON.parse(failed.stdout).findings[0].column], [1, 14]);
});

test("--lint looks at the site's own scripts and sheets", async () => {
  const faulty = 'var é = 1;\nif (é === NaN) {}';
  const source = folderWith({
    'index.html': ['a.js', 'vendor/b.js', 'c.min.js'].map((name) => script(name)).join('') + sheet('a.css'),
    'a.js': faulty,
    'vendor/b.js': faulty,
    'c.min.js': faulty,
    'a.css': `p { colr: red;\n width: 10pz !important; *zoom: 1; display: -webkit-box; -moz-x: 1; --own: {}; top: var(--x); float: left }
      @font-face { src: url(//cdn.example.test/a.woff2) format("woff2"); font-display: swop }`,
  });
  assert.deepEqual((await check({ source })).findings, []);
  assert.deepEqual(brief(source, (await check({ source, lint: true })).findings), [
    'a.css:1 lint',
    'a.css:2 lint',
    'a.css:3 lint',
    'a.js:2 lint',
  ]);
  assert.deepEqual((await check({ source: path.join(root, 'examples', 'site'), lint: true })).findings, []);
});

test('--lint passes valid new CSS and an empty script, and notes a script that is not UTF-8', async () => {
  const source = folderWith({
    'index.html': ['empty.js', 'old.js', 'new.js'].map((name) => script(name)).join('') + sheet('a.css'),
    'empty.js': '',
    'old.js': Buffer.from('var a = "é";', 'latin1'),
    'new.js': 'debugger;',
    'a.css': `p { color: oklch(from red l c h / 50%); height: calc-size(auto, size); top: constant(safe-area-inset-top) }
      @page { marks: crop; bleed: 1mm; margin: 1cm }
      @font-palette-values --p { font-family: x; base-palette: 1; override-colors: 0 red }
      @page { marks: crap }`,
  });
  const { findings, notes } = await check({ source, lint: true });
  assert.deepEqual(brief(source, findings), ['a.css:4 lint', 'new.js:1 lint']);
  assert.match(notes.map(({ message }) => message).join('\n'), /^\S*old\.js is not linted[^\n]*$/);
});

test('a file that is pinned is not called unreferenced, though what names it may be', async () => {
  const source = folderWith({
    'index.html': '',
    'sw.js': 'store(["menu.js", "logo.png"])',
    'menu.js': '',
    'logo.png': RED,
    'old.png': RED,
  });
  const unreferenced = (await check({ source })).notes.filter(({ code }) => code === 'unreferenced');
  assert.deepEqual(
    unreferenced.map(({ file }) => path.basename(file)),
    ['old.png', 'sw.js'],
  );
});

test('check finds a link to a folder in another letter case', async () => {
  const source = folderWith({ 'index.html': '<a href="Docs/">a</a>\n<a href="docs/">b</a>', 'Docs/index.html': '' });
  assert.deepEqual(brief(source, (await check({ source })).findings), ['index.html:2 letter-case']);
});

test("check follows a web manifest's icons, screenshots and shortcuts from its own folder", async () => {
  const manifest = [
    '{ "start_url": "gone.html", "icons": [{ "src": "here.png" }, { "src": "/img/root" }, null, { "src": 1 },',
    '{ "src": "https://cdn.test/a.png" }, { "src": "data:image/png," }, { "src": "{{ base }}/a.png" },',
    '{ "src": "..\\/img\\/gone.png" },',
    '{ "src": "HERE.png" }], "screenshots": [{ "src": "../img/shot%201.png?v=2" },',
    '{ "src": "gone-shot.png" }], "shortcuts": [{ "url": "/route", "icons": [{ "src": "short.png" },',
    '{ "src": "gone-short.png" }] }] }',
  ].join('\n');
  const pictures = ['app/here.png', 'app/short.png', 'img/root', 'img/shot 1.png', 'img/spare.gif'];
  const source = folderWith({
    'index.html': '<link rel="manifest" href="app/m.json">',
    'other.html': '<link rel="manifest" href="/app/m.json"><link rel="manifest" href="broken.webmanifest">',
    'app/m.json': manifest,
    'broken.webmanifest': '---\n---\n{',
    ...Object.fromEntries(pictures.map((name) => [name, RED])),
  });
  const { findings, notes } = await check({ source });
  const expected = ['3 missing-file', '4 letter-case', '5 missing-file', '6 missing-file'];
  assert.deepEqual(
    brief(source, findings),
    expected.map((rest) => `${path.join('app', 'm.json')}:${rest}`),
  );
  const unreferenced = notes.filter(({ code }) => code === 'unreferenced').map(({ file }) => path.basename(file));
  assert.deepEqual(unreferenced, ['spare.gif']);
});
