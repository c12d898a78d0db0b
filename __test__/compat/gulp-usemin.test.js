'use strict';
const assert = require('node:assert/strict');
const path = require('node:path');
const { Readable, Transform } = require('node:stream');
const { test } = require('node:test');
const { setTimeout: delay } = require('node:timers/promises');
const usemin = require('groundup-native/compat/gulp-usemin');
const { outside } = require('../../scripts/outside.js');
const { failing, pageIn, revved, step, testUnderGulp, through, upper, withMap } = require('../support/pipelines.js');
const { block, folderWith, script, sheet } = require('../support/site.js');

const original = outside({ 'gulp-usemin': '0.3.30' }).require('gulp-usemin');
const site = folderWith({
  'a.js': 'a()',
  'b.js': 'b()',
  'a.css': 'a{}',
  'b.css': 'b{}',
  'bom/b.css': '\ufeffb{}',
  'sub/a.js': 'sub()',
  'sub/end.js': 'x("</script>")',
  '.tmp/c.js': 'tmp()',
  'part.html': '<p>',
});
const scripts = (header) => block(header, script('a.js?v=1'), '<script src=/b.js></script>');
const sheets = (header) => block(header, sheet('a.css#x', 'media="screen and (color)"') + sheet('b.css'));
const both = `<p>  ${scripts('js /js/o.js')} x\r\n\t${sheets('css o.css')}</p>`;
const built = (html, options, name) => through(usemin(options), pageIn(site, html, name));

const cases = {
  'the defaults': [both],
  'no blocks': ['<p>'],
  pipelines: [both, { js: [upper, 'concat', revved], css: [withMap], html: [upper] }],
  attributes: [both + scripts('x p.js'), { jsAttributes: { a: true, b: false, c: [1, 2], d: '<' }, cssAttributes: {} }],
  'inline blocks': [scripts('inlinejs') + sheets('myinline'), { myinline: [upper] }],
  imports: [block('htmlimport o.html', '<link rel="import" href="part.html">'), { htmlImportAttributes: { a: 1 } }],
  'removed and empty blocks': [scripts('remove') + block('js o.js') + block('remove', '<!--[if IE]>x<![endif]-->')],
  'a condition': [
    block('js o.js', '<!--[if lt IE 9]>', script('a.js'), '<!-- why -->', script('b.js'), '<![endif]-->'),
  ],
  'upper-case markers': [`<!--BUILD:js o.js-->${script('a.js')}<!--ENDBUILD-->`],
  'a comment': [block('js o.js', `<!-- ${script('b.js')} -->`, script('a.js'))],
  enableHtmlComment: [block('js o.js', `<!-- ${script('b.js')} -->`, script('a.js')), { enableHtmlComment: true }],
  globs: [block('js o.js', script('*.js'), script('{b,a}.js'))],
  'groups in globs': [block('js o.js', script('!(a).js'), script('+(sub|bom)/@(a|z).js'))],
  'a nested page': [block('js js/o.js', script('a.js')), {}, 'sub/p.html'],
  outputRelativePath: [block('js /o.js', script('a.js')), { outputRelativePath: 'out' }, 'sub/p.html'],
  path: [block('js o.js', script('a.js')), { path: path.join(site, 'sub') }],
  "a block's own folders": [block(`js(${site}/{.tmp,sub}) o.js`, script('c.js'), script('a.js')), { path: 'no' }],
  assetsDir: [block('js o.js', script('a.js')), { assetsDir: path.join(site, 'sub') }],
  skipMissingResources: [block('js o.js', script('gone.js'), script('a.js')), { skipMissingResources: true }],
  'a missing source': [block('js o.js', script('gone.js'))],
  'two media queries': [block('css o.css', sheet('a.css', 'media="print"'), sheet('b.css', 'media="screen"'))],
  'a streaming file': [Readable.from([])],
  'a null file': [null],
};
for (const [name, [html, options, page]] of Object.entries(cases)) {
  test(`agrees with the original on ${name}`, async () => {
    const seenBy = async (plugin) => {
      const { files, errors } = await through(plugin(options), pageIn(site, html, page));
      const described = files.map((file) => [file.path, file.base, String(file.contents)]);
      return [described.pop(), described.sort(), errors.map((error) => [error.plugin, error.message])];
    };
    assert.deepEqual(await seenBy(usemin), await seenBy(original));
  });
}

const pages = {
  'keeps a stray closer': ['<!-- build:js o.js async -->x<!-- endbuild -->'],
  'writes a tag for any output name': [
    scripts('js o.mjs') + scripts('js o.js?v=1'),
    script('o.mjs') + script('o.js?v=1'),
  ],
  'keeps remote tags': [
    block('js o.js', script('//cdn.test/1.js'), script('a.js'), script('https://cdn.test/2.js')),
    script('//cdn.test/1.js') + script('o.js') + script('https://cdn.test/2.js'),
  ],
  'reads a tag over several lines': [block('js o.js', '<script\nasync\nsrc="a.js">\n</script>'), script('o.js')],
  'keeps a revealed condition revealed': [
    block('js o.js', '<!--[if !IE]><!-->', script('a.js'), '<!--<![endif]-->'),
    `<!--[if !IE]><!-->${script('o.js')}<!--<![endif]-->`,
  ],
};
for (const [name, [html, expected = html]] of Object.entries(pages)) {
  test(name, async () => assert.equal((await built(html)).texts['p.html'], expected));
}

test('numbers tags and orders files by their place in the page', async () => {
  const options = { slow: [step((file) => delay(20, file))], jsAttributes: { defer: true, id: ['first'] } };
  const { texts } = await built(scripts('slow 1.js') + scripts('js 2.js'), options);
  assert.deepEqual(Object.keys(texts), ['1.js', '2.js', 'p.html']);
  assert.equal(texts['p.html'], script('1.js', 'defer id="first"') + script('2.js', 'defer'));
});

test('writes a root-absolute output at the root', async () => {
  const { texts } = await built(block('js /js/o.js', script('a.js')), {}, 'sub/p.html');
  assert.deepEqual(texts, { 'js/o.js': 'sub()', 'sub/p.html': script('/js/o.js') });
});

test('escapes inlined code, and drops a byte order mark inside a bundle', async () => {
  const { texts } = await built(
    block('inline', script('sub/end.js')) + block('css o.css', sheet('a.css'), sheet('bom/b.css')),
  );
  assert.equal(texts['p.html'].split('</script>').length, 2);
  assert.equal(texts['o.css'], 'a{}\nb{}');
});

test('drops a page that fails, and goes on with the next', async () => {
  const once = upper();
  for (const [html, options, message] of [
    ['\n<!-- build:js o.js -->', {}, /p\.html:2:1: this block is not closed/],
    [scripts('js'), {}, /p\.html:1:1: this block names no output/],
    [scripts('js o.js'), { js: [failing, upper] }, /the step broke/],
    [scripts('js o.js'), { js: [() => assert.fail('the step broke')] }, /the step broke/],
    [scripts('js o.js'), { js: upper }, /must be an array/],
    [scripts('js o.js') + scripts('js p.js'), { js: [once] }, /has been used before/],
  ]) {
    const { texts, errors } = await through(usemin(options), pageIn(site, html), pageIn(site, 'next', 'q.html'));
    assert.deepEqual([texts, errors.length], [{ 'q.html': 'next' }, 1]);
    assert.match(errors[0].message, message);
  }
});

test('ends after a pipeline that gives nothing', async () => {
  const { texts, files } = await built(`a${scripts('js o.js')}b`, { js: [step(() => [])] });
  assert.deepEqual([texts, files[0].warnings[0].code], [{ 'p.html': 'ab' }, 'not-bundled']);
});

test('ends after a step that gives its file but never calls back', async () => {
  const unending = new Transform({ objectMode: true, transform: (file) => unending.push(file) });
  const { texts } = await built(scripts('js o.js'), { js: [unending] });
  assert.deepEqual(texts, { 'o.js': 'a()\nb()', 'p.html': script('o.js') });
});

testUnderGulp('gulp-usemin', 'plugin({ js: [slow], html: [slow] })');

test('a missing source has the place of its tag, and no empty details', async () => {
  const [error] = (await built(block('js o.js', script('a.js'), script('gone.js')))).errors;
  assert.deepEqual([error.message, error.lineNumber], [`Path ${path.join(site, 'gone.js')} not found!`, 3]);
  assert.doesNotMatch(String(error), /null|undefined/);
});
