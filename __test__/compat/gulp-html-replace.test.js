'use strict';
const assert = require('node:assert/strict');
const path = require('node:path');
const { Readable } = require('node:stream');
const { text } = require('node:stream/consumers');
const { test } = require('node:test');
const htmlreplace = require('groundup-native/compat/gulp-html-replace');
const { outside } = require('../../scripts/outside.js');
const { block, chooser, script } = require('../support/site.js');
const { fileOf, textThrough, through } = require('../support/vinyl-streams.js');

const streamOf = (...texts) => Readable.from(texts.map((one) => fileOf(one)));
const bytewise = (html) => Readable.from([...Buffer.from(html)].map((byte) => Buffer.of(byte)));

test('generated pages come out as they do from the original', async () => {
  const original = outside({ 'gulp-html-replace': '1.6.2' }).require('gulp-html-replace');
  const { pick, below } = chooser(9);
  const paths = [() => 'lib/a.js', () => ['A.CSS?v=1.2', 'b.js'], () => [], () => ({ src: 'img/a.png' })];
  const templates = [
    () => ({ src: ['a', 2], tpl: '<i %s %f%e %%>' }),
    () => ({ src: [['a', 'b'], 'c'], tpl: '%s+%s' }),
    () => ({ src: null, tpl: '%f %s %%' }),
    () => ({ src: 'q', tpl: 'T' }),
    () => ({ src: streamOf('é', 'b'), tpl: '<b>%s</b>' }),
  ];
  const texts = [() => '', () => '$& one\ntwo', () => streamOf('a.js', 'b'), () => ({ src: 'a.js', tpl: '' })];
  for (let round = 0; round < 400; round += 1) {
    const options = pick([undefined, true, { keepBlockTags: true }, { keepUnassigned: true }, { resolvePaths: true }]);
    const makers = [...paths, ...templates, ...(options?.resolvePaths ? [] : texts)];
    const chosen = ['js', 'a-b_1', 'Up'].map((name) => [name, pick(makers)]);
    const blocks = ['js', 'a-b_1', pick(['Up', 'up', 'constructor-x', 'js a.js'])].map((name) => {
      const opener = pick([`<!-- build:${name} -->`, `<!--BUILD:${name}-->`]);
      const body = pick(['', 'x', '\n', '\n  <p>é</p>\n  <!-- c -->\n  ', '\n<!--[if IE]>a<![endif]-->\n']);
      const [before, after] = [pick(['\n', '\n  ', '\n\n\t', '', ' ']), pick(['\n', '\n\n', '', ' y'])];
      return `<p>${before}${opener}${body}${below(2) ? '<!-- endbuild -->' : '<!--EndBuild-->'}${after}`;
    });
    const html = blocks.join('') + pick(['', 'z']);
    const [ours, theirs] = await Promise.all(
      [htmlreplace, original].map((plugin) => {
        const tasks = Object.fromEntries(chosen.map(([name, make]) => [name, make()]));
        return textThrough(plugin(tasks, options), html, 'pages/my.page.html');
      }),
    );
    assert.equal(ours, theirs, html);
  }
});

const TASKS = { two: ['a', 'b'], pairs: { src: [['a', 'b']], tpl: '%s-%s' }, bare: { tpl: '%f' } };
const CASES = {
  'items at the start of a file get their lines': [`${block('two')}\nz`, 'a\nb\nz'],
  'a file may be one block': [block('two'), 'a\nb'],
  'a file of one line stays one line': ['<!-- build:two -->x<!-- endbuild -->', 'ab'],
  'blocks may follow each other': [
    `x\n ${block('two')}\n${block('none')}\n ${block('two')}\nz`,
    'x\n a\n b\n a\n b\nz',
  ],
  'CRLF is kept': [`x\n${block('two')}\n${block('two')}\nz`.replaceAll('\n', '\r\n'), 'x\r\na\r\nb\r\na\r\nb\r\nz'],
  'a byte order mark is kept': [`\uFEFF${block('two')}\nz`, '\uFEFFa\nb\nz'],
  'an array of arrays serves twice': [`(${block('pairs')})(${block('pairs')})`, '(a-b)(a-b)'],
  'a template needs no src': [block('bare'), 'index'],
  'a name is no inherited property': [`a\n${block('constructor')}\nz`, 'a\nz'],
};
for (const [name, [html, expected]] of Object.entries(CASES))
  test(name, async () => assert.equal(await textThrough(htmlreplace(TASKS), html), expected));

test('resolvePaths rewrites paths only', async () => {
  const urls = ['https://c.example/a.js', '//c.example/a.js', '/elsewhere/a.js'];
  const a = [...urls, path.resolve('a.js'), 'b.js?u=//x', 'Hello', '<br/>', ''];
  const html = await textThrough(htmlreplace({ a }, { resolvePaths: true }), block('a'), 'sub/index.html');
  const scripts = [...urls, '../a.js', '../b.js?u=//x'].map((url) => script(url));
  assert.deepEqual(html.split('\n'), [...scripts, 'Hello', '<br/>', '']);
});

test('streams may be cut anywhere, and null files pass', async () => {
  const plugin = htmlreplace({ a: { src: [streamOf(bytewise('ü'), 'b'), 'c'], tpl: '[%s]' } });
  const [streamed, empty] = await through(plugin, [fileOf(bytewise(`é${block('a')}`)), fileOf(null)]);
  assert.equal(await text(streamed.contents), 'é[ü][b][c]');
  assert.equal(empty.contents, null);
});

test('wrong tasks, failed streams and nested blocks are emitted', async () => {
  for (const a of [null, undefined, 5, [{}]])
    await assert.rejects(textThrough(htmlreplace({ a }), block('a')), TypeError);
  const failing = new Readable({ objectMode: true, read: () => failing.destroy(new Error('no files')) });
  await assert.rejects(textThrough(htmlreplace({ a: failing }), ''), /no files/);
  await assert.rejects(textThrough(htmlreplace({ a: failing }), ''), /closed/);
  await assert.rejects(textThrough(htmlreplace(), `\n${block('a', block('b'))}`), { code: 'unclosed-block', line: 2 });
});

test('an unclosed block is an error, and a block of processhtml is left', async () => {
  await assert.rejects(textThrough(htmlreplace(), '\n<!-- build:a -->'), { code: 'unclosed-block', line: 2 });
  const foreign = '<!-- build:remove -->x<!-- /build -->';
  assert.equal(await textThrough(htmlreplace(), foreign), foreign);
});

test('a promise stands for its value', async () => {
  const tasks = { a: Promise.resolve('a.js'), b: { src: [Promise.resolve('x'), 'y'], tpl: '[%s]' } };
  assert.equal(await textThrough(htmlreplace(tasks), `(${block('a')}${block('b')})`), `(${script('a.js')}[x][y])`);
  await assert.rejects(textThrough(htmlreplace({ a: Promise.reject(new Error('no value')) }), ''), /no value/);
});
