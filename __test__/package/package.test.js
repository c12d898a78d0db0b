'use strict';
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { assertLooksSame, visit } = require('../support/browser.js');
const { declaredValues } = require('../support/declarations.js');
const { cli, folderWith, listing, root, snapshot } = require('../support/site.js');

test('require, import and the types have the same names', async () => {
  const required = Object.keys(require('groundup-native')).sort();
  const imported = Object.keys(await import('groundup-native')).filter(
    (name) => !['default', 'module.exports'].includes(name),
  );
  const declared = declaredValues('groundup-native');
  assert.deepEqual(imported, required);
  assert.deepEqual([...new Set(declared)].sort(), required);
});

test('the event loop runs during a job', async () => {
  let turns = 0;
  const timer = setInterval(() => (turns += 1));
  await require('groundup-native').minifyJs(
    'function f(a) { return a + 1 }\n'.repeat(3000) + 'g(function (b) { return b * 2 });\n'.repeat(30000),
  );
  clearInterval(timer);
  assert.ok(turns > 0);
});

test('the example site builds without a warning, and every page is the same', async () => {
  const [source, target] = [path.join(root, 'examples', 'site'), folderWith()];
  assert.equal(cli(['build', source, '--out', target, '--strict']).status, 0);
  for (const page of listing(source).filter((name) => name.endsWith('.html'))) {
    const [was, now] = await Promise.all([visit(source, page), visit(target, page)]);
    assertLooksSame(now, was);
    assert.ok(now.requests.length < was.requests.length);
  }
});

test('no layer of the core uses a higher one', () => {
  const layers = fs.readFileSync(path.join(root, 'src', 'lib.rs'), 'utf8').match(/(?<=^(pub )?mod )\w+/gm);
  for (const name of listing(path.join(root, 'src')).filter((file) => file.includes('/'))) {
    const code = fs.readFileSync(path.join(root, 'src', name), 'utf8');
    const used = [...code.matchAll(/^use crate::\{$([^]*?)^\};|crate::\{?(\w+)/gm)].flatMap(
      ([, list, one]) => one ?? list.match(/(?<=^ {2})\w+/gm),
    );
    const higher = layers.slice(layers.indexOf(name.split('/')[0]) + 1);
    assert.deepEqual(
      used.filter((layer) => higher.includes(layer)),
      [],
      name,
    );
  }
});

test('each folder of lib uses only those below it', () => {
  const layers = [['browser'], ['native'], ['tools'], ['api'], ['compat'], ['cli', 'grunt', 'gulp']];
  assert.deepEqual(fs.readdirSync(path.join(root, 'lib')).sort(), layers.flat().sort());
  const heightOf = (folder) => layers.findIndex((folders) => folders.includes(folder));
  const scripts = Object.entries(snapshot(path.join(root, 'lib'))).filter(([name]) => name.endsWith('js'));
  for (const [name, code] of scripts) {
    const [own] = name.split('/');
    const used = [...code.matchAll(/(?:require\(|import\(|from )['`](\.[^'`]*\.m?js)['`]/g)]
      .map(([, file]) => path.posix.join(name, '..', file))
      .filter((file) => !file.startsWith(`${own}/`));
    const isLower = (file) => !file.startsWith('..') && heightOf(file.split('/')[0]) < heightOf(own);
    assert.deepEqual(
      used.filter((file) => !isLower(file)),
      [],
      name,
    );
  }
});
