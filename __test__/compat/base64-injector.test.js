'use strict';
const assert = require('node:assert/strict');
const path = require('node:path');
const { test } = require('node:test');
const { parse, stringify } = require('@adobe/css-tools');
const injector = require('groundup-native/compat/base64-injector');
const { runNode } = require('../support/hosts.js');
const { BLUE, RED, folderWith, root, snapshot } = require('../support/site.js');

const sources = folderWith({
  'red.png': RED,
  'deep/blue.png': BLUE,
  'a.woff': 'wOFF',
  'a.svg': '<svg/>',
  'a.txt': 'x',
});
const at = (name) => path.join(sources, name);
const [red, blue] = [RED, BLUE].map((bytes) => `data:image/png;base64,${bytes.toString('base64')}`);
const woff = 'data:application/font-woff;charset=utf-8;base64,d09GRg==';
const { fromCSS, fromHTML } = injector.injectBase64Sync;

test('the scopes have the functions of the module, which import finds by name', async () => {
  const { font, image, ...functions } = injector;
  for (const scope of [font, image]) assert.deepEqual(Object.keys(scope), Object.keys(functions));
  const { default: _, ...named } = await import('groundup-native/compat/base64-injector');
  for (const name of Object.keys(injector)) assert.equal(named[name], injector[name]);
});

test('encodes fonts and images', async () => {
  const svg = 'data:image/svg+xml;charset=utf-8;base64,PHN2Zy8+';
  const files = ['red.png', 'a.woff', 'a.svg', 'a.txt'].map(at);
  assert.deepEqual(await injector.encodeToDataUrl(files), [red, woff, svg, null]);
  assert.deepEqual(injector.font.encodeToDataSrcSync(files, ['.png']), [`url(${red})`, null, null, null]);
  assert.deepEqual(injector.encodeToFontDataSrcSync(files), [
    `url(${red})`,
    `url(${woff}) format('woff')`,
    `url(${svg}) format('svg')`,
    null,
  ]);
  await assert.rejects(injector.encodeToDataUrl(at('no.png')), { code: 'ENOENT' });
});

test('the content decides the type, and else the name', () => {
  const types = { apng: 'apng', gif: 'gif', bmp: 'bmp', webp: 'webp', cur: 'x-icon', pjp: 'jpeg', tif: 'tiff' };
  for (const [extension, type] of Object.entries(types)) {
    const file = path.join(folderWith({ [`x.${extension}`]: 'x' }), `x.${extension}`);
    assert.equal(injector.encodeToDataUrlSync(file), `data:image/${type};base64,eA==`);
  }
  assert.equal(injector.encodeToDataUrlSync(path.join(folderWith({ 'x.gif': RED }), 'x.gif')), red);
});

test('a rewritten rule is laid out as the css package prints it', async () => {
  const css = (url) => `a,b>c{/* c */color:red;background:#fff url(${url}) no-repeat!important}`;
  const { parser, ...result } = await injector.injectBase64.fromCSS(sources, Buffer.from(css('z/red.png')));
  const content = stringify(parse(css(red)));
  assert.deepEqual(result, { modified: true, nFont: 0, nImage: 1, type: '.css', content });
  assert.equal(stringify(parser), content);
});

test('reaches quoted URLs, queries, every layer and nested rules, and leaves the rest', () => {
  const { content, nImage } = fromCSS(
    sources,
    'i{mask:url(red.png)}@media print{\n  a{background-image:url("red.png?v=1"), url(no.png),url(blue.png)}\n}' +
      'b{background:url(red.png);&:hover{color:red}}',
  );
  assert.equal(nImage, 3);
  assert.equal(
    content,
    `i{mask:url(red.png)}@media print{\n  a {\n    background-image: url(${red}), url(no.png),url(${blue});\n  }\n}` +
      `b{background:url(${red});&:hover{color:red}}`,
  );
});

test('each scope keeps to its kind', () => {
  const css = '@font-face{src:url(a.woff)}a{background:url(red.png)}b{background:url(a.svg)}';
  const counts = ({ injectBase64Sync }, options) => {
    const { nFont, nImage } = injectBase64Sync.fromCSS(sources, css, options);
    return [nFont, nImage, injectBase64Sync.fromHTML(sources, '<img src="a.svg">', options).nImage];
  };
  assert.deepEqual(counts(injector), [1, 2, 1]);
  assert.deepEqual(counts(injector.font), [1, 0, 0]);
  assert.deepEqual(counts(injector.image), [0, 2, 1]);
  assert.deepEqual(counts(injector.image, { sourceTypes: ['.png', '.woff'] }), [0, 1, 0]);
});

test('only the images that match are respelled, and a fragment stays one', () => {
  const rest =
    "<img><img src='no.png' /><!-- <img src=red.png> --><img src=a.svg#x><p style='background:url(red.png)'>";
  const result = fromHTML(sources, `<IMG ismap ALT='"&amp;' SRC=red.png /><img src="blue.png?v=2">${rest}`);
  assert.equal(result.content, `<img ismap="" alt="&quot;&amp;" src="${red}"><img src="${blue}">${rest}`);
  assert.deepEqual([result.modified, result.nImage, result.type], [true, 2, '.html']);
  assert.equal(result.parser('img').attr('src'), red);
  assert.equal(result.parser, result.parser);
  assert.equal(fromHTML(sources, rest).content, rest);
});

test('fullpathMatch compares absolute paths where the folder is known', () => {
  const [css, html] = ['a{background:url(blue.png)}', '<img src="blue.png">'];
  const matches = (folder) => [
    fromCSS(sources, css, { fullpathMatch: true, cssPath: folder }).modified,
    fromHTML(sources, html, { fullpathMatch: true, htmlPath: folder }).modified,
  ];
  assert.deepEqual([undefined, sources, at('deep')].flatMap(matches), [true, true, false, false, true, true]);
});

test('a validator gets the image in its cheerio tree, and may change it', () => {
  const calls = [];
  const validator = (urlKey, key, url, file, image) => {
    calls.push([urlKey, key, url, file]);
    return image.parent().is('p') && image.removeAttr('class').attr('alt', 'new');
  };
  const { content } = fromHTML(at('red.png'), '<img src=x/1.png><p>😀<img class=a src=2.png>', { validator });
  assert.equal(content, `<img src=x/1.png><p>😀<img src="${red}" alt="new">`);
  assert.deepEqual(calls[0], ['1.png', 'red.png', 'x/1.png', at('red.png')]);
});

test('rewrites targets, or lists their results', async () => {
  const files = { 'a.css': 'a{b:c}', 'b/c.html': '<img src="red.png">', 'd.scss': 'a{background:url(red.png)}' };
  const targets = folderWith(files);
  const { n, nModified, contents } = await injector.injectBase64(sources, targets, { resave: false });
  assert.deepEqual([n, nModified, contents[1].filepath], [2, 1, path.join(targets, 'b/c.html')]);
  injector.injectBase64Sync(sources, targets, { targetTypes: ['.css', '.scss'] });
  assert.deepEqual(snapshot(targets), files);
  assert.equal(await injector.injectBase64(sources, [targets, at('nowhere')]), true);
  assert.deepEqual(snapshot(targets), { ...files, 'b/c.html': `<img src="${red}">` });
});

test('malformed CSS is a failure', async () => {
  assert.throws(() => fromCSS(sources, 'a{'), { message: "undefined:1:3: missing '}'" });
  await assert.rejects(injector.injectBase64(sources, folderWith({ 'bad.css': 'a{' })), /bad\.css:1:3/);
});

test('neither library is loaded until a parser is read', async () => {
  const script = `
    const { fromCSS, fromHTML } = require('groundup-native/compat/base64-injector').injectBase64Sync;
    const loaded = () => ['css-tools', 'cheerio'].filter((name) => Object.keys(require.cache).join().includes(name));
    const results = [fromCSS(process.argv[1], 'a{background:url(red.png)}'), fromHTML(process.argv[1], '<img src=red.png>')];
    console.log(JSON.stringify([loaded(), ...results.map((result) => result.parser && loaded())]));`;
  const { output } = await runNode(['-e', script, sources], { cwd: root });
  assert.deepEqual(JSON.parse(output), [[], ['css-tools'], ['css-tools', 'cheerio']]);
});
