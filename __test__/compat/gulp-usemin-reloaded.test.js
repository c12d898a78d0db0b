'use strict';
const assert = require('node:assert/strict');
const { EOL } = require('node:os');
const path = require('node:path');
const { test } = require('node:test');
const usemin = require('groundup-native/compat/gulp-usemin-reloaded');
const { failing, pageIn, revved, step, testUnderGulp, through, upper, withMap } = require('../support/pipelines.js');
const { block, folderWith, script, sheet } = require('../support/site.js');

const site = folderWith({ 'a.js': 'a()', 'b.js': 'b()', 'a.css': 'a{}' });
const built = (html, build) => through(usemin({ rules: { build } }), pageIn(site, html));
const scripts = (header) => block(header, script('a.js'), script('b.js'));

test('gives bundles and then a new page at once, reading from the base', () => {
  const files = [];
  const page = pageIn(site, scripts('js js/o.js [async defer]'), 'sub/p.html');
  usemin({ rules: { build: { js: [] } } })
    .on('data', (file) => files.push(file))
    .write(page);
  assert.notEqual(files[1], page);
  assert.deepEqual(
    files.map((file) => [file.base, file.path, String(file.contents)]),
    [
      [process.cwd(), path.join('js/o.js'), `a()${EOL}b()`],
      [site, page.path, '<script src="js/o.js" async defer ></script>'],
    ],
  );
});

const pages = {
  'writes rel': [block('css o.css', sheet('a.css')), '<link rel="stylesheet" href="o.css"/>'],
  'writes attributes': [
    block('css o.css [media="print"]', sheet('a.css')),
    '<link rel="stylesheet" href="o.css" media="print" />',
  ],
  'keeps a given rel': [block('css o.css [rel="preload"]', sheet('a.css')), '<link href="o.css" rel="preload" />'],
  'removes by default': [`a${block('remove', '<!-- end of nothing -->', script('a.js'))}b`, 'ab'],
  'leaves an unknown context': [scripts('other o.js')],
  'leaves ordinary comments': ['<!-- TODO:tidy --><!-- a note --><!-- end of page -->'],
  'sees an indented block in an element': [
    `<div>\n  <!-- build:js /o.js -->\n    <script src='a.js?v=1'></script>\n  <!-- end -->\n</div>${scripts('other o.js')}`,
    `<div>\n  ${script('/o.js')}\n</div>${scripts('other o.js')}`,
  ],
  'keeps remote tags': [
    block('js o.js', script('//cdn.test/1.js'), script('a.js')),
    script('//cdn.test/1.js') + script('o.js'),
  ],
  'empties a block with no sources': [block('js o.js'), ''],
};
for (const [name, [html, expected = html]] of Object.entries(pages)) {
  test(name, async () => assert.equal((await built(html, { js: ['concat'], css: [] })).texts['p.html'], expected));
}

test('waits for asynchronous steps, points at the final file, and applies build.html', async () => {
  const { texts } = await built(scripts('js o.js'), { js: [upper(), 'concat', revved, withMap], html: [upper] });
  assert.deepEqual(Object.keys(texts), ['o-1a.js', 'o-1a.js.map', 'p.html']);
  assert.deepEqual([texts['o-1a.js'], texts['p.html']], [`A()${EOL}B()`, script('o-1a.js').toUpperCase()]);
  assert.deepEqual((await built(scripts('js o.js'), { js: [step(() => [])] })).texts, { 'p.html': '' });
});

test('hands a function rule the block and the page', async () => {
  const html = `<!-- my:js o.js [a="1"]  -->${script('a.js', 'defer')}<p><b></b></p><!--endmy-->`;
  const calls = [];
  for (const [answer, expected] of [
    ['$&', '$&'],
    [null, '<script src="o.js" a="1" ></script>'],
  ]) {
    const rules = { my: { js: (...args) => (calls.push(args), answer) } };
    assert.deepEqual((await through(usemin({ rules }), pageIn(site, html))).texts, { 'p.html': expected });
  }
  const [{ files, ...rest }, text] = calls[0];
  assert.deepEqual([text, files.map((file) => String(file.contents))], [html, ['a()']]);
  assert.deepEqual(rest, {
    action: 'my',
    context: 'js',
    outPath: 'o.js',
    attrs: 'a="1"',
    nodes: [{ _tagName: 'script', src: 'a.js', defer: '' }, { _tagName: 'p' }],
    startTag: ' my:js o.js [a="1"]  ',
    endTag: 'endmy',
  });
});

test('turns each failure into an error event', async () => {
  for (const [html, js, expected] of [
    [block('js o.js', script('gone.js')), [], /ENOENT/],
    ['<!-- other:js --><!-- endother -->', [], /no rules for the action "other"/],
    ['<!-- build:js o.js -->', [], /not closed/],
    [scripts('js'), [], /names no output/],
    [scripts('js o.js'), [failing], /the step broke/],
    [scripts('js o.js'), () => assert.fail('the rule broke'), /the rule broke/],
  ]) {
    const { files, errors } = await built(html, { js });
    assert.deepEqual(files, []);
    assert.match(errors[0].message, expected);
  }
});

testUnderGulp('gulp-usemin-reloaded', 'plugin({ rules: { build: { js: [slow] } } })');
