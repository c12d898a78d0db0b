'use strict';
const assert = require('node:assert/strict');
const path = require('node:path');
const { Readable } = require('node:stream');
const { test } = require('node:test');
const cheerio = require('cheerio');
const { editHtml, editHtmlSync } = require('groundup-native');
const gulp = require('groundup-native/gulp');
const { runGulp, vinyl } = require('../support/hosts.js');
const { RED } = require('../support/site.js');

const set = (selector, attribute, value) => ({ selector, attribute, value });
const add = (selector, html) => ({ selector, html });
const say = (selector, text) => ({ selector, text });
const ids = (html, selector) => editHtmlSync(html, { read: { selector, attribute: 'id', writeto: 'x' } }).data.x;

const CASES = {
  'remove keeps the whitespace': ['\ufeff😀 <B>a<b>b</b></B>\r\n<br/>', { remove: 'b' }, '\ufeff😀 \r\n<br/>'],
  'remove ends what the element ended': ['<p>a<div>b</div><div></div>c', { remove: 'div' }, '<p>a</p>c'],
  'remove among open items': ['<ul><li>a<li id=x>b<li>c</ul>', { remove: '#x' }, '<ul><li>a<li>c</ul>'],
  'text begins a body': ['hello <b>x</b>', { prepend: { selector: 'body', html: '!' } }, '!hello <b>x</b>'],
  'content ends a head': [
    '<head><title>t</title><p>x',
    { append: { selector: 'head', html: '<meta>' } },
    '<head><title>t</title><meta><p>x',
  ],
  'update keeps quotes': [`<a HREF='x' b=c>`, { update: set('a', 'href', `'&"`) }, `<a HREF='&#39;&amp;"' b=c>`],
  'a new attribute goes last': [
    '<i/><i a=b ><i a=>',
    { update: set('i', 'ngIf', 0) },
    '<i ngIf="0"/><i a=b ngIf="0" ><i a="" ngIf="0">',
  ],
  'empty values': ['<a b=c>d</a>', { update: set('a', 'b', ''), text: say('a', '') }, '<a b=""></a>'],
  'an implied element gets its tag': [
    '<!doctype html><p>',
    { update: set('html, body', 'a', 'b') },
    '<!doctype html><html a="b"><body a="b"><p>',
  ],
  'prefix and suffix pass over an absent attribute': [
    '<i a="&copy;{{ x }}"></i><i a=b></i><i a></i><i></i>',
    { prefix: set('i', 'a', '"'), suffix: set('i', 'a', '&') },
    '<i a="&quot;&copy;{{ x }}&amp;"></i><i a="&quot;b&amp;"></i><i a="&quot;&amp;"></i><i></i>',
  ],
  'a suffix forms no entity': ['<a b="?c&">', { suffix: set('a', 'b', 'lt;') }, '<a b="?c&amp;lt;">'],
  'append ends open children': ['<div><div><p>a', { append: add('div', '<hr>') }, '<div><div><p>a</p><hr></div><hr>'],
  'a fragment is closed': [
    '<p>a</p>',
    { prepend: [add('p', '<b><script>'), add('p', '<!-- c')] },
    '<p><!-- c--><b><script></script></b>a</p>',
  ],
  'void and self-closing elements': ['<br><svg><g/></svg>', { append: add('br, g', '$&') }, '<br><svg><g>$&</g></svg>'],
  'a script stays in an implied body': [
    '<title></title><p>',
    { prepend: add('body', '<script></script>') },
    '<title></title><body><script></script><p>',
  ],
  'the first line end of a pre': [
    '<pre>\na</pre><textarea></textarea>',
    { prepend: add('pre', 'b'), text: say('textarea', '\nc') },
    '<pre>\nba</pre><textarea>\n\nc</textarea>',
  ],
  'text is escaped': [
    '<div><div></div></div><title></title>',
    { text: say('div, title', '<&>') },
    '<div>&lt;&amp;&gt;</div><title>&lt;&amp;&gt;</title>',
  ],
  'code in SVG is text': [
    '<svg><style></style></svg><style></style>',
    { text: say('style', 'a>b{}') },
    '<svg><style>a&gt;b{}</style></svg><style>a>b{}</style>',
  ],
  'the order is fixed': [
    '<p><i></i></p>',
    {
      text: say('b', 't'),
      append: add('[a="123"]', '<b></b>'),
      suffix: set('p', 'a', '3'),
      prefix: set('p', 'a', '1'),
      update: set('p:empty', 'a', '2'),
      remove: 'i',
    },
    '<p a="123"><b>t</b></p>',
  ],
};

for (const [name, [html, edits, expected]] of Object.entries(CASES)) {
  test(name, async () => {
    assert.deepEqual(await editHtml(html, edits), { html: expected, data: {} });
    assert.equal(editHtmlSync(Buffer.from(html), edits).html, expected);
  });
}

test('code cannot end its element, and computes the same', () => {
  const text = [say('script', 'return 1 < 2 && "</script><!--"'), say('style', 'a{content:"</style>"}')];
  const $ = cheerio.load(editHtmlSync('<script></script><style></style><p></p>', { text }).html);
  assert.equal(new Function($('script').text())(), '</script><!--');
  assert.match($('style').text(), /^a\{content:".*style>"\}$/);
  assert.equal($('body').html(), '<p></p>');
});

test('read comes first, and isPath joins only local URLs', () => {
  const html = '<a href="../a.js?u=//x&amp;y"></a><a></a><a href="/b"></a><a href="http://127.0.0.1/c"></a>';
  const entry = { selector: 'a', attribute: 'HREF' };
  const read = [
    { ...entry, writeto: 'urls' },
    { ...entry, writeto: 'paths', isPath: true },
  ];
  assert.deepEqual(editHtmlSync(html, { remove: 'a', read, filename: 'site/sub/p.html' }).data, {
    urls: ['../a.js?u=//x&y', '/b', 'http://127.0.0.1/c'],
    paths: [`${path.join('site/a.js')}?u=//x&y`, path.join('site/sub/b'), 'http://127.0.0.1/c'],
  });
});

test('selectors match as in cheerio, with positions', () => {
  const html = `<noscript><p id=n></p></noscript><div id=d><p id=a title="x,:first">a</p><p id=b>b</p></div><p id=c>
    <table id=t><tr id=r><td id=e></table><template><p id=m></p></template>`;
  const selectors = [
    ...['first', 'last', 'eq(1)', 'eq(-2)', 'eq(9)', 'nth(0)', 'lt(2)', 'gt(0)', 'even', 'odd', 'gt(0):first'].map(
      (position) => `p:${position}`,
    ),
    'p',
    'div > :last',
    'p:last, div:first, #d',
    '[title="x,:first"], td:first',
    'p:not(#a, #c):first',
    'p:first-child',
    'table > tbody > tr',
    'p:contains(b)',
  ];
  const $ = cheerio.load(html);
  for (const selector of selectors) {
    assert.deepEqual(
      ids(html, selector),
      $(selector)
        .toArray()
        .map(({ attribs }) => attribs.id),
      selector,
    );
  }
  assert.deepEqual(ids(html, 'noscript p'), ['n']);
});

test('invalid entries are refused by name', async () => {
  const cases = [
    [{ apend: {} }, /unknown option "apend". Did you mean "append"/],
    [{ text: { selector: 'a', txt: '' } }, /"text\.txt". Did you mean "text\.text"/],
    [{ update: [set('a', 'b', 'c'), set('a', 'b')] }, /^update\[1\]\.value must be a string/],
    [{ update: set('a', 'b><c', '') }, /^update\.attribute must be/],
    [{ read: 'a' }, /^read must be an object with selector, attribute, writeto/],
    [{ remove: [''] }, /^remove\[0\] must be a selector/],
    [{ remove: 'a[' }, /^remove: "a\[" is not a usable/],
    [null, /must be an object/],
  ];
  for (const [edits, message] of cases) await assert.rejects(editHtml('', edits), { message });
  assert.throws(() => editHtmlSync(1), TypeError);
  assert.throws(() => gulp.editHtml({ remove: 1 }), { code: 'invalid-option' });
});

test('the gulp plugin keeps an encoding and earlier data', async () => {
  const contents = Buffer.from('<meta charset=latin1>\xe9<p id=a></p>', 'latin1');
  const plugin = gulp.editHtml({ read: { selector: 'p', attribute: 'id', writeto: 'ids' }, text: say('p', 'é✓') });
  const [file] = await Readable.from([new (vinyl())({ path: 'p.html', contents, data: { a: 1 } })])
    .pipe(plugin)
    .toArray();
  assert.equal(file.contents.toString('latin1'), '<meta charset=latin1>\xe9<p id=a>\xe9&#10003;</p>');
  assert.deepEqual(file.data, { a: 1, ids: ['a'] });
});

for (const major of [4, 5]) {
  test(`gulp ${major} edits pages, passes other files on, and fails on a bad selector`, async () => {
    const gulpfile = `
      const { src, dest } = require('gulp');
      const { editHtml } = require('groundup-native/gulp');
      const read = { selector: 'script', attribute: 'src', writeto: 'js', isPath: true };
      exports.default = () => src('site/*', { encoding: false }).pipe(editHtml({ read, remove: 'script' })).pipe(dest('out'))
        .on('data', ({ data }) => data && console.log('found', ...data.js));
      exports.bad = () => src('site/*.html').pipe(editHtml({ remove: 'a[' })).pipe(dest('out'));`;
    const pages = Array.from({ length: 40 }, (_, n) => [`site/${n}.html`, `<P>${n}<script src=${n}.js></script>`]);
    const files = { ...Object.fromEntries(pages), 'site/i.png': RED, 'gulpfile.js': gulpfile };
    const [good, bad] = await Promise.all([runGulp(major, files), runGulp(major, files, { args: ['bad'] })]);
    assert.equal(good.status, 0, good.output);
    for (const n of pages.keys()) assert.equal(good.read(`out/${n}.html`), `<P>${n}`);
    assert.deepEqual(good.read('out/i.png', null), RED);
    assert.ok(good.output.includes(`found ${path.join(good.folder, 'site/39.js')}`), good.output);
    assert.notEqual(bad.status, 0);
    assert.match(bad.output, /not a usable CSS selector/);
  });
}

test('attribute tests match what they match in cheerio', () => {
  const html = '<i id=a x=false></i><i id=b x="a.js"></i><i id=c></i><i id=d x></i><i id=e x="[x!=1]"></i>';
  const tests = ['[x!="false"]', '[x!=false]', "[ x != 'a.js' ]", '[x!=""]', '[x$=.js]', '[x=A.JS i]', '[x="[x!=1]"]'];
  for (const selector of [...tests, ':not([x!=a.js])', '[x!=false]:last'].map((one) => `i${one}`)) {
    const expected = Array.from(cheerio.load(html)(selector), ({ attribs }) => attribs.id);
    assert.notDeepEqual(expected, []);
    assert.deepEqual(ids(html, selector), expected, selector);
  }
});

test('a bare value in an attribute test need not be a CSS token', () => {
  const html = '<i id=a x="image/*"></i><i id=b x="url(c)"></i><i id=c x=",:first"></i>';
  assert.deepEqual(ids(html, '[x=image/*], [x^=url(]'), ['a', 'b']);
  assert.deepEqual(ids(html, '[x=,:first], i[x!=image/*]:first'), ['b', 'c']);
});

test('a text that is cut in the middle of a character is taken', () => {
  const { html } = editHtmlSync('<p></p>', { text: say('p', 'a😀'.slice(0, 2)) });
  assert.deepEqual(Buffer.from(html), Buffer.from('<p>a\ufffd</p>'));
});

test('a text that goes into many elements stops at the limit', async () => {
  await assert.rejects(editHtml('<p></p>'.repeat(5000), { text: say('p', 'a'.repeat(2 ** 20)) }), { code: 'limit' });
});
