'use strict';
// What `targets` adds to a sheet. That it changes no computed value is tested in sheet-meaning.test.js.
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { minifyCssSync } = require('groundup-native');
const { built, page, sheet } = require('../support/site.js');

const lowered = (css, targets = 'chrome 52, safari 10') => minifyCssSync(css, { minify: false, targets }).code;

const fallbacks = {
  'user-select:none!important': '-webkit-user-select:none!important',
  'position:sticky': 'position:-webkit-sticky',
  'backdrop-filter:blur(0.50px)': '-webkit-backdrop-filter:blur(0.50px)',
  'mask-composite:exclude': '-webkit-mask-composite:xor',
  'border:1px solid rgb(0 0 0 / 50%)': 'border:1px solid rgba(0,0,0,.5)',
  'color:oklch(0.5 0.2 100)': 'color:#736400',
  'background:linear-gradient(red 10% 20%,#0008)': 'background:linear-gradient(red 10%,red 20%,rgba(0,0,0,.533))',
  'background:image-set("a.png" 1x)': 'background:-webkit-image-set(url("a.png") 1x)',
  'width:clamp(1px,2vw + 1px,3em)': 'width:max(1px,min(2vw + 1px,3em))',
  'inset:calc(100% + 1px) 0 auto': 'top:calc(100% + 1px);right:0;bottom:auto;left:0',
  'padding-inline-end:1px': '-webkit-padding-end:1px',
  'place-items:center start': 'align-items:center;justify-items:start',
};
for (const [declaration, fallback] of Object.entries(fallbacks)) {
  test(`${declaration} gets a fallback once, and only for old browsers`, () => {
    const expected = `a{${fallback};${declaration}}`;
    assert.equal(lowered(`a{${declaration}}`), expected);
    assert.equal(lowered(expected), expected);
    assert.equal(lowered(`a{${declaration}}`, 'firefox 130'), `a{${declaration}}`);
  });
}

const rules = [
  ['a,b{top:0;&:hover,>i{top:1px}left:0}', 'a,b{top:0;}a:hover,b:hover,a >i,b >i{top:1px}a,b{left:0}'],
  ['a{@media print{top:0;.b &{top:1px}}}', '@media print{a{top:0;}.b a{top:1px}}'],
  ['a,#b{i{top:0}}', ':is(a,#b) i{top:0}'],
  ['a{i{top:0}&-b{top:0}}', 'a i{top:0}a{&-b{top:0}}'],
  ['@scope (a){& b{top:0}}'],
  ['@media (width>=40em){a{top:0}}', '@media (min-width:40em){a{top:0}}'],
  ['@media print and (width<9px){a{top:0}}', '@media print and (max-width:8.98px),print and (width<9px){a{top:0}}'],
  ['@supports (position:sticky){a{top:0}}', '@supports ((position:-webkit-sticky) or (position:sticky)){a{top:0}}'],
  ['a::placeholder{top:0}', 'a::-webkit-input-placeholder{top:0}a::placeholder{top:0}'],
  ['a{box-shadow:0 0 var(--a) #0008}', 'a{box-shadow:0 0 var(--a) rgba(0,0,0,.533)}'],
  ['a{position:relative;position:sticky}', 'a{position:relative;position:-webkit-sticky;position:sticky}'],
  ['a{color:tan;color:#0008}'],
  ['a{font-stretch:calc(1 + 1)}'],
];
for (const [css, expected = css] of rules) test(`targets: ${css}`, () => assert.equal(lowered(css), expected));

test('keyframes get their prefix with the animation', () => {
  assert.equal(
    lowered('a{animation:b 1s}@keyframes b{to{top:0}}', 'safari 8'),
    'a{-webkit-animation:b 1s;animation:b 1s}@-webkit-keyframes b{to{top:0}}@keyframes b{to{top:0}}',
  );
});

test('a sheet that is not minified keeps its comments and layout', () => {
  assert.equal(
    lowered('/* note */\r\na {\r\n\tposition: sticky;\r\n\ttop: 0.50px;\r\n}\r\n'),
    '/* note */\r\na {\r\n\tposition:-webkit-sticky;\r\n\tposition: sticky;\r\n\ttop: 0.50px;\r\n}\r\n',
  );
});

test('a minified sheet grows only by what the targets need', async () => {
  const css = (prefixed) => `/*! a */a{color:#ff0000;margin:0 0}@media print{b,i{${prefixed}user-select:none}}`;
  const files = { 'index.html': page('<p>a</p>', sheet('a.min.css')), 'a.min.css': css('') };
  assert.equal((await built(files, { targets: 'chrome 60' })).read('a.min.css'), css(''));
  assert.equal((await built(files, { targets: 'chrome 52' })).read('a.min.css'), css('-webkit-user-select:none;'));
});
