'use strict';
// Inputs of which there are so many that work for each pair of them would not end within the test run.
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { minifyHtml, useref } = require('groundup-native');
const { runNode } = require('../support/hosts.js');
const { built, folderWith, root, script } = require('../support/site.js');

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

test('many white-space rules, and many elements', async () => {
  const rules = times(200_000, (n) => (n % 2 ? `.a${n}{white-space:pre}` : `#a${n} i{white-space:pre}`));
  const elements = times(200_000, (n) => `<p class=b${n} id=b${n}><i>x  y</i></p>`);
  const kept = '<p class=A7>kept  1</p><p id=a8><b>gone  2</b><i>kept  3</i></p><i>gone  4</i>';
  const { code } = await minifyHtml(`<!doctype html><style>${rules.join('')}</style>${elements.join('')}${kept}`);
  assert.deepEqual(code.match(/\w+ {2}\w/g), ['kept  1', 'kept  3']);
});

test('many blocks on one line', async () => {
  const text = 'words '.repeat(100);
  const blocks = times(100_000, (n) => `<!-- build:js ${n}.js -->${script('a.js')}<!-- endbuild -->${text}`);
  const [html] = await useref(`\n  ${blocks.join('')}`);
  assert.ok(html === `\n  ${times(100_000, (n) => script(`${n}.js`) + text).join('')}`);
});

test("many files in one bundle's source map", async () => {
  const names = times(15_000, (n) => `${n}.js`);
  const files = Object.fromEntries(names.map((name, n) => [name, `f(${n})`]));
  const site = await built(
    { ...files, 'index.html': names.map((name) => script(name)).join('') },
    { bundle: true, sourceMaps: true },
  );
  assert.deepEqual(JSON.parse(site.read(site.names.find((name) => name.endsWith('.map')))).sources, names);
});

test("the command line's summary takes little memory for many files", async () => {
  const cwd = folderWith({
    ...Object.fromEntries(times(5000, (n) => [`src/${n}.html`, `<p>${n}`])),
    'peak.cjs': 'process.on("exit", () => console.log(process.resourceUsage().maxRSS >> 10))',
  });
  const { output } = await runNode(['-r', './peak.cjs', `${root}/bin/groundup.js`, 'build'], { cwd });
  assert.match(output, /^Pages +5000 /m);
  assert.ok(Number(output.trim().split('\n').at(-1)) < 200, output);
});
