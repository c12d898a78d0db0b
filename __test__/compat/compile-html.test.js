'use strict';
const assert = require('node:assert/strict');
const path = require('node:path');
const { afterEach, test } = require('node:test');
const Compiler = require('groundup-native/compat/compile-html');
const { outside } = require('../../scripts/outside.js');
const { chooser, folderWith, root, write } = require('../support/site.js');

const Original = outside({ '@jikurata/compile-html': '0.0.12' }).require('@jikurata/compile-html');
const url = 'http://x.test';

function enter(files) {
  process.chdir(folderWith(files));
  for (const Class of [Compiler, Original]) new Class().clearCache();
}
afterEach(() => process.chdir(root));

function compiled(page, files = {}, name = 's/p.html') {
  enter({ [name]: page, ...files });
  return new Compiler({ url }).compile(name);
}

test('gives the bytes and the variables of the original on generated sites', () => {
  const { string } = chooser(7);
  const plain = ['<p>é</p>', '\r\n', ' ', '#var(a)', '#var(b)', '#var( a)', '#namespace(a: 1; b:2;)', '#content()'];
  plain.push('#namespace(\n a : x y;\n b: 3\n)', '#asset(a//b.css)', '#url(/a)', '#url(./a/)', '#asset(../a?b#c)');
  plain.push('#url()', '#url(/)', '#asset(www.a.test/b)', '#asset(https://a.test//b)');
  const imports = ['#import(./i.html)', '#import(parts/j.htm)', '#import(../parts/j.htm)'];
  for (let round = 0; round < 150; round += 1) {
    enter({
      's/p.html': `#namespace(a: 0; b: 0)${string([...plain, ...imports, '#template(A.html)', '#template(./B.html)'], 9)}`,
      'A.html': `A[${string(['#namespace(a: A)', '#var(a)', '#import(k.html)'], 3)}#content()]${string(plain, 3)}`,
      's/B.html': `B[${string(plain, 5)}]`,
      's/i.html': string(plain, 4),
      'k.html': string(['k', '#var(b)', '#namespace(b: k)', '#url(/k)'], 2),
      'parts/j.htm': string([...plain, '#import(../s/i.html)'], 4),
    });
    const [ours, theirs] = [new Compiler({ url }), new Original({ url })];
    assert.equal(ours.compile('s/p.html'), theirs.compile('s/p.html'), ours.cache['s/p.html']);
    assert.deepEqual(ours.namespace, theirs.namespace);
  }
});

test('has the other members of the original', (context) => {
  const logged = context.mock.method(console, 'error', () => {});
  enter({ 's/p.html': 'p', 's/a.txt': '', 's/bom.html': '\uFEFFb' });
  const [ours, theirs] = [new Compiler({ url: 'localhost:3000/' }), new Original({ url: 'localhost:3000/' })];
  const paths = [['s/p.html'], ['s/bom.html'], ['s/a.txt'], ['s'], ['a\\b/c.html'], ['']];
  const pairs = ['s', 's\\t', 's/p.html'].flatMap((at) => ['./a', '../a/b', 'a\\b', '.\\c/'].map((to) => [at, to]));
  const calls = {
    findTags: [['#import(a)#var(b)#content()#template(c)#url(d)#import(e)#asset(f)#namespace(g:\nh)#import(a)#var(']],
    extract: [['#a( b \r\n c (d) )'], ['#a()']],
    matches: [
      [ours.tags.import, 'x #import(a)'],
      [ours.tags.url, '#url('],
    ],
    ...Object.fromEntries(['resolvePath', 'resolveAsset'].map((name) => [name, pairs])),
    ...Object.fromEntries(
      ['fileToDir', 'splitPath', 'pathExists', 'isFile', 'isHtmlFile', 'readHtmlFile'].map((name) => [name, paths]),
    ),
  };
  for (const [name, list] of Object.entries(calls))
    for (const args of list) assert.deepEqual(ours[name](...args), theirs[name](...args), `${name} ${args}`);
  assert.deepEqual(Object.entries(ours.tags), Object.entries(theirs.tags));
  assert.deepEqual(ours.cache, theirs.cache);
  assert.equal(logged.mock.callCount(), 8);
  assert.equal(new Compiler().url, null);
  assert.equal(new Compiler().resolveAsset('s', './a'), './a');
  assert.equal(logged.mock.callCount(), 9);
  for (const name of ['s/a.txt', 'gone.html', undefined])
    assert.throws(
      () => ours.compile(name),
      (thrown) => thrown === `${name} is not a html file.`,
    );
});

test('shares its cache until it is cleared, and keeps its own variables', () => {
  assert.equal(compiled('one'), 'one');
  write('.', { 's/p.html': '#var(a)#namespace(b: 2)', 'q.html': '#var(b)' });
  const compiler = new Compiler();
  assert.equal(compiler.compile('s/p.html'), 'one');
  new Compiler().clearCache();
  compiler.namespace.a = 1;
  assert.equal(compiler.compile('s/p.html') + compiler.compile('q.html'), '12');
  assert.equal(new Compiler().compile('q.html'), '#var(b)');
});

test("falls back on the template's folder, and on the file's for a bare path", () => {
  const files = { 't/T.html': '#import(./a.html)#import(./b.html)#import(b.html)#content()', 's/c.html': 'c' };
  Object.assign(files, { 's/a.html': 'page', 't/a.html': 'template', 't/b.html': 'b' });
  assert.equal(compiled('#template(t/T.html)#import(c.html)#import(/c.html)', files), 'pagebbcc');
});

test('keeps colons in values, and skips what is no pair', () => {
  assert.equal(
    compiled('#namespace(u:http://a:1; stray; v: a | b; )#var(u) #var(v) #var(stray)'),
    'http://a:1 a | b #var(stray)',
  );
});

test('keeps repeated and dotted path segments', () => {
  const files = { 's/s/x.html': 'deep', 's/x.html': 'x', 's/.well-known/y.html': 'y' };
  assert.equal(compiled('#import(./s/x.html)#import(./.well-known/y.html)#url(./s/a)', files), `deepy${url}/s/s/a`);
  assert.equal(compiled('#import(./x.html)#url(./a)', { 'x.html': 'x' }, 'p.html'), `x${url}/a`);
  assert.equal(new Compiler({ url }).compile(path.resolve('p.html')), `x${url}/a`);
});

test('inserts dollar signs as they are', () => {
  const files = { 'T.html': '[#content()]', 'i.html': '$&$$' };
  assert.equal(compiled('#template(T.html)#namespace(a: $$)$&#var(a)#import(i.html)', files), '[$&$$$&$$]');
});

test('leaves foreign URLs alone, and fills variables in paths', () => {
  assert.equal(compiled('#url(//cdn/a) #url(mailto:a) #url(/a?b=//c)'), `//cdn/a mailto:a ${url}/a?b=//c`);
  const page = '#namespace(k: a)#asset(#var(k)) #url(/#var(k)/#var(k).css) #import(#var(k).html) #url(#var(no))';
  assert.equal(compiled(page, { 'a.html': 'A' }), `${url}/a ${url}/a/a.css A #url(#var(no))`);
});

test('keeps a byte order mark at the start only', () => {
  const files = { 'T.html': '\uFEFF[#content()]', 'i.html': '\uFEFFi' };
  assert.equal(compiled('\uFEFF#template(T.html)#import(i.html)', files), '\uFEFF[i]');
});

for (const tag of ['import', 'template']) {
  test(`shows the chain to a missing #${tag}, and round a cycle`, () => {
    assert.throws(() => compiled('#import(a.html)', { 'a.html': `\n #${tag}(gone.html)` }), {
      code: 'missing-file',
      message: 'a.html:2:2: gone.html is not a html file. (s/p.html -> a.html -> gone.html)',
    });
    const files = { 'a.html': `#${tag}(b.html)`, 'b.html': `#${tag}(./a.html)` };
    assert.throws(() => compiled(`#${tag}(a.html)`, files), {
      code: 'cycle',
      file: 'b.html',
      message: /a.html -> b.html -> a.html/,
    });
  });
}

test('stops an expansion that doubles at each step', () => {
  const files = Array.from({ length: 30 }, (_, n) => [`${n}.html`, `#import(${n + 1}.html)`.repeat(2)]);
  assert.throws(() => compiled('#import(0.html)', { ...Object.fromEntries(files), '30.html': 'x' }), { code: 'limit' });
});
