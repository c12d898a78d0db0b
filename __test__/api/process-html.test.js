'use strict';
const assert = require('node:assert/strict');
const path = require('node:path');
const { test } = require('node:test');
const { processHtml, processHtmlSync } = require('groundup-native');
const { FILES, block } = require('../support/processhtml-pages.js');
const { folderWith } = require('../support/site.js');

const filename = path.join(folderWith(FILES), 'index.html');

test('a page keeps its line ends, and filename anchors its files', async () => {
  const blocks = [block('css inline lib/b.css'), block('template', 'c', 'd'), block('remove', 'x'), 'e'];
  const html = `${blocks.join('\n').replaceAll('\n', '\r\n')}\nf\rg`;
  assert.equal(processHtmlSync(html, { filename }), '<style>\r\nb {}</style>\r\nc\r\nde\nf\rg');
  assert.equal(await processHtml(Buffer.from(html), { filename }), processHtmlSync(html, { filename }));
});

test('data may be a promise or a function', async () => {
  const [html, values] = [block('template', '<%= a %>'), { a: 1 }];
  for (const data of [values, Promise.resolve(values), () => values, async () => values])
    assert.equal(await processHtml(html, { data }), '1');
  assert.equal(processHtmlSync(html, { data: () => values }), '1');
  assert.throws(() => processHtmlSync(html, { data: async () => values }), { code: 'invalid-option' });
  await assert.rejects(processHtml(html, { data: () => 'text' }), { code: 'invalid-option' });
});

test('a hook may be asynchronous, and must give a document', async () => {
  const using = (hook) => ({ customBlockTypes: [(processor) => processor.registerBlockType('own', hook)] });
  const hook = async (document, { asset }, text) => document.replace(text, asset);
  assert.equal(await processHtml(`a\n${block('own b')}\n${block('replace c')}`, using(hook)), 'a\nb\nc');
  const silent = using(() => {});
  await assert.rejects(processHtml(block('own'), silent), { code: 'invalid-option', line: 1 });
});

test('a block that cannot run is an error with its place', async () => {
  for (const [html, code] of [
    [block('include no.html'), 'missing-file'],
    [block('js inline no.js'), 'missing-file'],
    [block('css'), 'unknown-block'],
    ['<!-- build:remove -->', 'unclosed-block'],
  ])
    await assert.rejects(processHtml(`\n${html}`, { filename }), { code, file: filename, line: 2 });
  await assert.rejects(processHtml('', { enviroment: 'a' }), { code: 'unknown-option' });
});

test('the blocks of other tools stay, or go with the block that holds them', () => {
  const foreign = '<!-- build:js a.js -->\n<!-- endbuild -->';
  assert.equal(processHtmlSync(`${foreign}\n${block('remove', foreign)}`), foreign);
});

test('commentMarker may be a pattern', () => {
  const html = '<!-- a:replace 1 --><!-- /a --> <!-- b:replace 2 /b --> <!-- c:replace 3 /c -->';
  assert.equal(processHtmlSync(html, { commentMarker: 'a|b' }), '1 2 <!-- c:replace 3 /c -->');
  assert.throws(() => processHtmlSync(html, { commentMarker: '(' }), { code: 'invalid-option' });
});

test('a hook sees the file that it is in, and may change its processor', async () => {
  const folder = folderWith({ 'part.html': `${block('own')}\r\n`.replace('\n', '\r\n') });
  const seen = [];
  function hook(document, _, text, __, file) {
    seen.push([file, this.linefeed, this.content === document]);
    this.options.environment = 'late';
    return document.replace(text, 'hooked');
  }
  const customBlockTypes = [(processor) => processor.registerBlockType('own', hook)];
  const html = `${block('include part.html')}\n${block('replace:late yes')}`;
  const options = { includeBase: folder, recursive: true, environment: 'early', customBlockTypes };
  assert.equal(await processHtml(html, options), 'hooked\nyes');
  assert.deepEqual(seen, [[path.join(folder, 'part.html'), '\r\n', true]]);
});

test('a template may cut a character in half', () => {
  assert.equal(processHtmlSync(block('template', '<%= a.slice(0, 3) %>'), { data: { a: '😀😀' } }), '😀\uFFFD');
});
