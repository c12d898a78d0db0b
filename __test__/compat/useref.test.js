'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const useref = require('groundup-native/compat/useref');
const original = require('useref');
const { block, script, sheet } = require('../support/site.js');

const pages = {
  'attributes and a search path': block('js({a,b}) o.js async data-x="1"', script('1.js?v=1'), script('2.js')),
  'a sheet with its own rel': block('css o.css rel="preload"', sheet('1.css')),
  'tight markers': `<!--build:js o.js-->\n${script('1.js')}\n<!--endbuild-->`,
  'no output': block('js', script('1.js')),
  'an empty block': block('css o.css'),
  'a removed condition': block('remove', '<!--[if IE]>', script('1.js'), '<![endif]-->'),
  'a custom type': block('custom(alt) out a b', '<link href="x.html">'),
  'a type with no handler': block('other out', script('1.js')),
  'a repeated target': `${block('custom target', 'one')}\n${block('custom target', 'two')}`,
  'a stray closer and upper case': `<!-- endbuild -->\n<!-- BUILD:js o.js -->`,
};
const settings = [
  undefined,
  null,
  { noconcat: true, unknown: 1, custom: () => 'x' },
  { custom: () => null, js: () => 'never', transformTargetPath: 'no function' },
  { custom: (...args) => JSON.stringify(args), transformTargetPath: (target, type) => `/${type}/${target}` },
  { parseSourcePath: (line, type) => line.includes('1') && [line, type] },
];

for (const [name, html] of Object.entries(pages)) {
  test(`agrees with the original on ${name}`, () => {
    const text = `x\n${html.replace(/^/gm, '  ')}\ny`;
    for (const page of [text, text.replaceAll('\n', '\r\n')]) {
      for (const options of settings) assert.deepEqual(useref(page, options), original(page, options));
    }
  });
}

test('throws what the original throws', () => {
  for (const run of [original, useref]) {
    for (const input of [undefined, 5, Buffer.from('')]) assert.throws(() => run(input), TypeError);
    assert.deepEqual(run('<p>', { parseSourcePath: 1 }), ['<p>', {}]);
    assert.throws(() => run(block('js o.js', 'x'), { parseSourcePath: 1 }), {
      message: 'options.parseSourcePath must be a function',
    });
  }
});

test('leaves unclosed blocks as written, and replaces the others', () => {
  const open = '😀é <!-- build:js lost.js --><!-- build:css lost.css -->\n';
  const [html, map] = useref(`${open}${block('js o.js', script('1.js'))}\r\n${open}rest`);
  assert.equal(html, `${open}${script('o.js')}\r\n${open}rest`);
  assert.deepEqual(map, { js: { 'o.js': { assets: ['1.js'] } } });
});

test('keeps the rest of a line, reads every tag, and expands no $', () => {
  const tags = '<script data-src="no" src=1.js></script><script src="2.js"></script>';
  assert.deepEqual(useref(`a\r\n<b><!-- build:js $&.js -->${tags}<!-- endbuild --></b>`), [
    'a\r\n<b><script src="$&.js"></script></b>',
    { js: { '$&.js': { assets: ['1.js', '2.js'] } } },
  ]);
});

test('leaves a block whose handler returns nothing', () => {
  assert.equal(useref(block('custom o', 'x'), { custom() {} })[0], block('custom o', 'x'));
});

test('keeps both entries of a repeated target with attributes, whatever its name', () => {
  const [, map] = useref(['1.js', '2.js'].map((src) => block('js __proto__ async', script(src))).join('\n'));
  assert.deepEqual(Object.entries(map.js), [
    ['__proto__', { assets: ['1.js'] }],
    ['__proto__0', { assets: ['2.js'] }],
  ]);
});
