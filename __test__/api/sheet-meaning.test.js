'use strict';
// No level and no targets change what Chromium computes. SHEET_SEEDS=5000 tries more sheets.
const assert = require('node:assert/strict');
const { before, test } = require('node:test');
const { minifyCssSync } = require('groundup-native');
const { stage } = require('../support/computed-styles.js');
const { BODY, randomSheet } = require('../support/random-sheets.js');

const OPTIONS = [
  {},
  { minify: 'max' },
  { minify: false, targets: 'chrome 52, safari 10, firefox 54' },
  { minify: 'max', targets: 'last 2 versions, chrome 20, safari 6' },
];
const outputsOf = (css) => OPTIONS.map((options) => minifyCssSync(css, options).code);

let page;
before(async () => (page = await stage(BODY)));

const [RED, GREEN] = ['rgb(255, 0, 0)', 'rgb(0, 128, 0)'];
const green = (css) => [`p { color: green } ${css}`, 'color', GREEN];
const red = (css) => [css, 'color', RED];
const cases = {
  'a prefixed gradient keeps its direction': [
    'p { background-image: -webkit-linear-gradient(top, red, green) }',
    'background-image',
    `-webkit-linear-gradient(top, ${RED}, ${GREEN})`,
  ],
  'a negative padding takes no other side with it': [
    'p { padding-top: -1px; padding-right: 8px; padding-bottom: 2px; padding-left: 8px }',
    'padding-left',
    '8px',
  ],
  'half of an invalid shorthand does not come to life': ['p { padding-inline: 8px -1px }', 'padding-left', '0px'],
  'an invalid hsla() stays ignored': green('p { color: hsla(0, 0, 0, 0) }'),
  'an invalid value overrides nothing': ['p { border: 2px solid; border: 10% }', 'border-top-width', '2px'],
  'a keyword that only the prefixed property knows stays ignored': [
    'p { mask-composite: xor }',
    'mask-composite',
    'add',
  ],
  'border longhands keep the border image': [
    'p { border-image: url(data:,) 7 } .a { border-width: 2px; border-style: solid; border-color: blue }',
    'border-image-slice',
    '7',
  ],
  'font longhands keep the kerning': [
    `p { font-kerning: none } .a { font-family: serif; font-size: 9px; font-style: normal; font-weight: 400;
      font-stretch: normal; line-height: 2; font-variant-caps: normal }`,
    'font-kerning',
    'none',
  ],
  'scale stays apart from transform': ['p { transform: translateX(50px); scale: 0.5 }', 'scale', '0.5'],
  'a number keeps its digits': ['p { width: 33.33333333% }', 'width', '261.328px'],
  'a new colour stays in its space': ['p { color: oklch(0.5 0.2 100) }', 'color', 'oklch(0.5 0.2 100)'],
  'a logical margin follows the writing mode': [
    'p { writing-mode: vertical-lr; margin: 0; margin-inline: 9px }',
    'margin-left',
    '0px',
  ],
  'a transition keeps its list': ['p { transition: mask 1s }', 'transition-property', 'mask'],
  'a style query keeps its number': red('@container style(--number: 0.50) { p { color: red } }'),
  'a style query keeps its spaces': red('@container style(--list: 1, 2) { p { color: red } }'),
  'if() keeps its query': red('p { color: if(style(--list: 1, 2) and style(--number: 0.50): red) }'),
  'a custom function keeps its arguments and result': red(
    '@function --f(--a) { result: var(--a) 0.50 } p { --c: --f(2); color: if(style(--c: 2 0.50): red) }',
  ),
  '& in @scope weighs nothing': green('@scope (div) { & > * { color: red } }'),
  'an invalid selector takes no neighbour with it': red('p { color: red } p:unknown { color: red }'),
  'an invalid list stays ignored': green('p, p:unknown { color: red }'),
  'an invalid parent keeps its nested rules ignored': green('div, #c:unknown { & p { color: red } }'),
  'a nested rule weighs as much as its heaviest parent': red('div, #x { & p { color: red } } .b .a { color: green }'),
  '& takes no suffix': green('.b { &-x, p { color: red } }'),
  'a semicolon between rules still spoils the next': green('@media screen { i { top: 0 }; p { color: red } }'),
  'a late @import stays ignored': ['i {} @import "data:text/css,p{opacity:.5}";', 'opacity', '1'],
  'layers without a name stay apart': red('@layer { .a { color: green } } @layer { p { color: red } }'),
  'a strict range leaves out its limit': green('@media (width > 800px), (width < 50em) { p { color: red } }'),
};
for (const [name, [css, property, right]] of Object.entries(cases)) {
  test(name, async () => {
    for (const sheet of [css, ...outputsOf(css)]) assert.equal(await page.valueOf(sheet, property), right, sheet);
  });
}

test('random sheets give every element the same computed values', async () => {
  for (let seed = 1; seed <= Number(process.env.SHEET_SEEDS ?? 100); seed += 1) {
    const css = randomSheet(seed);
    assert.deepEqual({ seed, css, found: await page.difference(css, outputsOf(css)) }, { seed, css, found: null });
  }
});
