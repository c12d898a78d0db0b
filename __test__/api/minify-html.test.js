'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const parse5 = require('parse5');
const { minifyHtml, minifyHtmlSync } = require('groundup-native');
const { assertSame } = require('../support/browser.js');
const { chooser, page, sheet } = require('../support/site.js');

const shrinks = [
  ['<p>a   <b>b</b>\n\n  c <!-- d --> e</p>', '<p>a <b>b</b>\nc e</p>'],
  ['<a  href = "a.html"  title="a b" alt="" ></a ><br />', '<a href=a.html title="a b" alt></a><br>'],
  ['<svg><circle r="2" /><g a="b c" /></svg>', '<svg><circle r=2 /><g a="b c"/></svg>'],
  [
    '<style> a { color : #ff0000 } </style><script> var a = 1 + 1 </script>',
    '<style>a{color:#f00}</style><script>var a=1+1;</script>',
  ],
  [
    '<script type="application/ld+json"> { "a" : "b  c" } </script>',
    '<script type=application/ld+json>{"a":"b  c"}</script>',
  ],
  [
    '<style>.a b { white-space: pre }</style><b>  </b><i class=a><b>  </b></i>',
    '<style>.a b{white-space:pre}</style><b> </b><i class=a><b>  </b></i>',
  ],
];
const stays = [
  '<pre>\n\n a  <b> b  </b></pre><textarea>  a  </textarea>',
  '<p style="white-space: pre-wrap">a   b</p>',
  '<svg/><textarea><b  a="b">  </textarea>',
  '<div class=mermaid>a\n   b</div><md-block>a\n\n   b</md-block>',
  '<!--[if IE]><p  class="a">  <![endif]--><!--[if !IE]><!--><!--<![endif]-->',
  '<!-- ko if: a --><!-- /ko --><!--#include virtual="a" --><!--! licence --><!--$--><!---->',
  '<!-- build:js a.js --><!-- endbuild -->',
  '<script type=text/x-template> <!-- a -->  <b> </script>',
  '&am<!-- a -->p; <<!-- b -->b>',
  '<select><option>a<style> b { top: 0 } </style></select>',
  'a\u00A0\u00A0b',
];

for (const [input, expected] of [...shrinks, ...stays.map((text) => [text, text])]) {
  test(`minifyHtml: ${JSON.stringify(input)}`, async () => {
    assert.deepEqual(await minifyHtml(input), { code: expected, map: null, warnings: [] });
  });
}

test('a string that folds into a closing tag does not end its script', () => {
  const { code } = minifyHtmlSync('<script>a("<!" + "--", "<scr" + "ipt>", "</scr" + "ipt>")</script><p>');
  assert.deepEqual(
    parse5.parseFragment(code).childNodes.map((node) => node.nodeName),
    ['script', 'p'],
  );
});

test('max drops whitespace between blocks, optional tags and default attributes', () => {
  const html =
    '<ul>\n <li>a</li>\n <li style="top : 0 ;">b</li>\n</ul>\n<form method="get"><input checked="checked"> <b>c</b></form>';
  assert.equal(
    minifyHtmlSync(html, { minify: 'max' }).code,
    '<ul><li>a<li style="top:0">b</ul><form><input checked> <b>c</b></form>',
  );
});

for (const minify of [true, 'max']) {
  test(`whitespace that the page's sheets show is kept (minify: ${minify})`, async () => {
    const body =
      '<ul>\n<li>a</li>\n<li>b</li>\n</ul><div class="a:b">x   <i>y\n\n z</i></div><p id="k">1   2<p data-raw>3   4</p>';
    const css =
      'li { display: inline-block } @media screen { .a\\:b, #k { white-space: pre } } p { &[data-raw] { white-space: break-spaces } }';
    await assertSame(
      { 'index.html': page(body, sheet('a.css')), 'a.css': '@import "b.css";', 'b.css': css },
      { minify },
    );
  });
}

/** The tree as a browser builds it, with comments dropped and whitespace collapsed outside `pre`. */
function outline(node, isRaw = false) {
  if (node.nodeName === '#text') return node.value;
  if (node.nodeName === '#comment') return '';
  const keeps = isRaw || ['pre', 'textarea'].includes(node.nodeName);
  const inside = (node.content ?? node).childNodes?.map((child) => outline(child, keeps)).join('') ?? '';
  return `<${node.nodeName}${JSON.stringify(node.attrs ?? [])}>${keeps ? inside.replace(/\s/g, encodeURIComponent) : inside.replace(/\s+/g, ' ')}</>`;
}

test('random markup parses to the same tree, gains nothing from a second pass, and is left alone when minify is off', () => {
  const parts = [
    '<p>',
    '</p>',
    '<div a="b">',
    '</div >',
    '<b  c = d>',
    '</b>',
    '<pre>',
    '</pre>',
    '<br/>',
    '<i e="" f=\'g h\'>',
    '<a href="x/">',
    '<svg>',
    '</svg>',
    '<g h="i"/>',
    '<textarea>',
    '</textarea>',
    '<!-- c -->',
    ' ',
    '  ',
    '\n',
    '\r\n',
    'é',
    'a',
    '<',
    '>',
    '&',
    'amp;',
    '"',
    '=',
    '/',
    '<u ',
    '<noscript>',
    '</noscript>',
  ];
  const random = chooser(1);
  for (let round = 0; round < 3000; round += 1) {
    const html = `<body>${random.string(parts, 14)}`;
    assert.equal(minifyHtmlSync(html, { minify: false }).code, html);
    const { code } = minifyHtmlSync(html);
    assert.equal(outline(parse5.parse(code)), outline(parse5.parse(html)), JSON.stringify(html));
    assert.equal(minifyHtmlSync(code).code, code, JSON.stringify(html));
  }
});
