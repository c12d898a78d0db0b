'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { minifyCss, minifyCssSync } = require('groundup-native');
const { visit } = require('../support/browser.js');
const { chooser, folderWith, page } = require('../support/site.js');

const cases = [
  [
    'a > b , c  d:hover { color : #0000FF ; margin : 0px 0.50em !important ; }',
    'a>b,c d:hover{color:#00f;margin:0 .5em!important}',
  ],
  ['/*! keep */ /* drop */ a[b="c"] { background : url( "a.png" ) }', '/*! keep */a[b=c]{background:url(a.png)}'],
  [
    '@media screen and ( min-width : 1px ) { a :hover { top : 0 } }',
    '@media screen and (min-width :1px){a :hover{top:0}}',
  ],
  ['a { --x : { a : 0.50px }  ; --y: ; --z: #ffffff }', 'a{--x :{ a : 0.50px };--y: ;--z:#ffffff}'],
  [
    'a { width: calc( 0px + 1.0px ); flex: 1 1 0px; z-index: 1.0 }',
    'a{width:calc(0px + 1px);flex:1 1 0px;z-index:1.0}',
  ],
  ['a { color: green; *zoom: 1; width: 100; top: 0\\9 }', 'a{color:green;*zoom:1;width:100;top:0\\9 }'],
  ['a { filter: progid:X.gradient(startColorstr=#00000000) }', 'a{filter:progid:X.gradient(startColorstr=#00000000)}'],
  ['#aabbcc { content: "  \\2714  " ; & b { top: 0 } }', '#aabbcc{content:"  \\2714  ";& b{top:0}}'],
];
for (const [input, expected] of cases) {
  test(`minifyCss: ${input}`, async () =>
    assert.deepEqual(await minifyCss(input), { code: expected, map: null, warnings: [] }));
}

test('max merges rules and shorthands', () => {
  const css =
    'a { margin-top: 0; margin-right: 0; margin-bottom: 0; margin-left: 0 } b { margin: 0 } @media print { i { color: #ff0000 } } @media print { u { top: 0 } }';
  assert.equal(minifyCssSync(css, { minify: 'max' }).code, 'a,b{margin:0}@media print{i{color:red}u{top:0}}');
});

test('max shortens what has a shorter spelling', () => {
  for (const [css, expected = css] of [
    ['a::before{color:rgb(255,255,255);font-weight:bold}', 'a:before{color:#fff;font-weight:700}'],
    [
      'a{padding:1px 2px 1px 2px;background:linear-gradient(#F00,black)}',
      'a{padding:1px 2px;background:linear-gradient(red,#000)}',
    ],
    ['@keyframes a{from{top:0}100%{top:1px}}b{}', '@keyframes a{0%{top:0}to{top:1px}}'],
    ['a{color:red;top:0}b{color:tan}a{color:#000}', 'a{top:0}b{color:tan}a{color:#000}'],
    ['a{animation:white 1s;margin:var(--a) var(--a);border:rgb(0,0,0)1px}'],
    ['a{top:0}a:focus-visible{top:0}'],
  ]) {
    assert.equal(minifyCssSync(css, { minify: 'max' }).code, expected);
  }
});

const mustSurvive = [
  '.row{color:green;*zoom:1;margin:0}',
  'p{font:14px serif;font-variant-numeric:tabular-nums}',
  'p{backdrop-filter:blur(3px);-webkit-backdrop-filter:blur(3px)}',
  'p{width:100}',
  'p{width:-webkit-fill-available;width:-moz-available}',
  '/*! licence */p:before{content:"\\2714""\\2714 a"}',
  '@media (min-width:0\\0){p{top:0}}}i{top:0}',
];
for (const css of mustSurvive) {
  test(`max and targets lose nothing of ${css}`, () => {
    for (const options of [{ minify: 'max' }, { targets: 'chrome 60' }])
      assert.equal(minifyCssSync(css, options).code, css);
  });
}

test('random sheets give Chromium the same rules', async () => {
  const parts = [
    'a',
    'b',
    '.c',
    '#aabbcc',
    '{',
    '{',
    '}',
    '}',
    ';',
    ':',
    ' ',
    ' ',
    '\n',
    ',',
    '>',
    '+',
    '(',
    ')',
    '[',
    ']',
    '/**/',
    '"',
    '"s"',
    '\\',
    '\\9',
    'color:',
    'red',
    'margin:',
    '0px',
    '0.50em',
    '1.0',
    '-',
    '*',
    '/',
    '!important',
    '@media ',
    'print',
    'url(',
    'a{top:0}',
    'b{margin: 0px 1.0px;',
    '&',
  ];
  const random = chooser(2);
  const pairs = Array.from({ length: 6000 }, () => random.string(parts, 16)).map((css) => [
    css,
    minifyCssSync(css).code,
  ]);
  const compare = `const rules = (css) => { const sheet = new CSSStyleSheet(); sheet.replaceSync(css); return [...sheet.cssRules].map((rule) => rule.cssText.replace(/@media[^]*?{\\n/g, (query) => query.replace(/\\s|\\/\\*\\*\\//g, ''))).join() };
    document.title = JSON.stringify(${JSON.stringify(pairs)}.filter(([before, after]) => rules(before) !== rules(after)).slice(0, 3));`;
  const { title } = await visit(
    folderWith({ 'index.html': page('<script src="compare.js"></script>'), 'compare.js': compare }),
  );
  assert.equal(title, '[]');
});

test('minifying a random sheet twice changes nothing more', () => {
  const parts = [
    'a',
    '.b',
    '#00ff00',
    '{',
    '}',
    ':',
    ';',
    ' ',
    '\n',
    '/* c */',
    '0.50',
    'px',
    '+',
    '-',
    '(',
    ')',
    'url(x)',
    '"s"',
    ',',
    '>',
    '@media',
    '!important',
    '--v',
  ];
  const random = chooser(9);
  for (let round = 0; round < 3000; round += 1) {
    const written = `p{${random.string(parts, 14)}}`;
    const { code } = minifyCssSync(written);
    assert.equal(minifyCssSync(code).code, code, JSON.stringify(written));
  }
});

test('max drops what every browser overrides, and keeps fallbacks', () => {
  for (const [css, expected = css] of [
    ['c{margin:0}c{margin:0}', 'c{margin:0}'],
    ['a{color:red;top:0;color:blue}', 'a{top:0;color:#00f}'],
    ['a{top:1px!important;top:2px}'],
    ['a{display:block;display:flex}'],
    ['a{font-size:16px;font-size:1rem}'],
    ['a{width:1px;width:-2px}'],
    ['a{width:1px;width:red}'],
    ['a{color:red;color:#00f\\9 }'],
  ]) {
    assert.equal(minifyCssSync(css, { minify: 'max' }).code, expected);
  }
});
