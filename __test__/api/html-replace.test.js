'use strict';
const assert = require('node:assert/strict');
const { Readable } = require('node:stream');
const { test } = require('node:test');
const { htmlReplace, htmlReplaceSync } = require('groundup-native');
const { block, script } = require('../support/site.js');
const { fileOf } = require('../support/vinyl-streams.js');

test('filename serves templates and resolvePaths', async () => {
  const html = `${block('js')}\n${block('name')}\n`;
  const tasks = { js: 'a.js', name: { src: 'x', tpl: '%f%e %s' } };
  const options = { filename: 'sub/50%s.html', resolvePaths: true };
  assert.equal(htmlReplaceSync(html, tasks, options), `${script('../a.js')}\n50%s.html x\n`);
  assert.equal(await htmlReplace(Buffer.from(html), tasks, options), htmlReplaceSync(html, tasks, options));
});

test('only the promise waits for a stream', async () => {
  const tasks = () => ({ a: Readable.from([fileOf('text')]) });
  assert.equal(await htmlReplace(block('a'), tasks()), 'text');
  assert.throws(() => htmlReplaceSync(block('a'), tasks()), { code: 'invalid-option' });
});

test('wrong input is refused', async () => {
  await assert.rejects(htmlReplace('', {}, { keepBlockTag: true }), { code: 'unknown-option' });
  await assert.rejects(htmlReplace('', 'a.js'), { code: 'invalid-option' });
  await assert.rejects(htmlReplace(5), TypeError);
  const place = { code: 'unclosed-block', file: 'a.html', line: 2 };
  await assert.rejects(htmlReplace('\n<!-- build:a -->', {}, { filename: 'a.html' }), place);
});

test('a wrong task is an error only on a page that uses it', () => {
  assert.equal(htmlReplaceSync(block('a'), { a: 'x', b: [5] }), 'x');
  assert.throws(() => htmlReplaceSync(block('b'), { a: 'x', b: [5] }), TypeError);
});

test('a value may end in half of a character', () => {
  for (const a of ['😀'[0], { src: '😀'[0], tpl: '%s' }]) assert.equal(htmlReplaceSync(block('a'), { a }), '\uFFFD');
});
