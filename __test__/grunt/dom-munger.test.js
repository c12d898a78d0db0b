'use strict';
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { outside } = require('../../scripts/outside.js');
const { runGrunt } = require('../support/hosts.js');

const original = outside({ 'grunt-dom-munger': '4.0.0' }).file('grunt-dom-munger');

/** `targets` is source text. What was read ends up in data.json. */
function munge(targets, files, { plugin = 'groundup-native', args = [] } = {}) {
  const gruntfile = `module.exports = (grunt) => {
    grunt.initConfig({ dom_munger: ${targets} });
    grunt.loadNpmTasks('${plugin}');
    grunt.registerTask('save', () => grunt.file.write('data.json', JSON.stringify(grunt.config('dom_munger.data') ?? {})));
  };`;
  const links = { 'grunt-dom-munger': original };
  return runGrunt({ ...files, 'Gruntfile.js': gruntfile }, { args: ['dom_munger', 'save', ...args], links });
}

/** The page as parse5 understands it. */
async function treeOf(html) {
  const { parse, serialize } = await import('parse5');
  return serialize(parse(html));
}

const PAGES = {
  'full.html': `<!doctype html>\r\n<HTML v=1><head><title>t</title><link href='a.css' rel=stylesheet /><noscript><link href=n.css></noscript></head>
    <body><ul><li>a<li class=x>b<li>&copy;</ul><p>c<div class=x><div></div></div>d<svg viewBox="0"><g/></svg><script async src=a.js></script></body></HTML>`,
  'bare.html': '<title>t</title><link href=a.css><table><tr><td>a</table><p>b',
  'fragment.html': '<div><p>a</div><pre>\nb</pre>',
};
const OPTIONS = [
  { read: [{ selector: 'link', attribute: 'href', writeto: 'a.b', isPath: true }], remove: ['.x', 'li:first', 'link'] },
  { update: ['html', 'body', 'li:last', 'g'].map((selector) => ({ selector, attribute: 'v', value: '<"&>' })) },
  {
    prefix: { selector: '[href]', attribute: 'href', value: 'p/' },
    suffix: { selector: '[src]', attribute: 'src', value: '?a&b' },
  },
  {
    append: [
      { selector: 'head', html: '<link href=z>' },
      { selector: 'body, div', html: '<script src=z>' },
      { selector: 'tbody', html: '<tr><td>z' },
    ],
  },
  {
    prepend: [
      { selector: 'head, body', html: '<script></script>' },
      { selector: 'li, pre, p', html: '<b>z' },
    ],
  },
  {
    text: [
      { selector: 'title, div, g, li:eq(1)', text: '<&>' },
      { selector: 'script', text: 'a < b' },
    ],
  },
];

test('pages parse to the same trees as those of the original, with the same data and log', async () => {
  const targets = Object.keys(PAGES).flatMap((src) =>
    OPTIONS.map((options, n) => ({ options, src, dest: `out/${n}-${src}` })),
  );
  const config = JSON.stringify({ ...targets.reverse() });
  const [mine, theirs] = await Promise.all([
    munge(config, PAGES),
    munge(config, PAGES, { plugin: 'grunt-dom-munger' }),
  ]);
  assert.equal(mine.status, 0, mine.output);
  for (const { dest } of targets) assert.equal(await treeOf(mine.read(dest)), await treeOf(theirs.read(dest)), dest);
  assert.equal(mine.read('data.json'), theirs.read('data.json'));
  assert.equal(mine.output, theirs.output);
});

const PAGE = `\ufeff<P ngIf='a'>x<BR/>\r\n`;
const exists = ({ folder }, name) => fs.existsSync(path.join(folder, name));

test('a callback sees the edits, and only a change of its own reprints the page', async () => {
  const target = (name, body) =>
    `${name}: { src: 'p.html', dest: '${name}.html', options: { remove: 'br', callback($, file) { ${body} } } }`;
  const targets = [
    target('looks', "console.log('saw', file, $('p').length, $('br').length);"),
    target('changes', "$('p').addClass('b'); return 0;"),
    target('cancels', "$('p').remove(); return false;"),
  ];
  const result = await munge(`{ ${targets} }`, { 'p.html': PAGE });
  assert.match(result.output, /saw p\.html 1 0/);
  assert.equal(result.read('looks.html'), PAGE.replace('<BR/>', ''));
  assert.equal(
    result.read('changes.html'),
    '\ufeff<html><head></head><body><p ngIf="a" class="b">x\n</p></body></html>',
  );
  assert.equal(exists(result, 'cancels.html'), false);
});

test('what is written, and what is only logged', async () => {
  const read = { selector: 'p', attribute: 'ngIf', writeto: 'all' };
  const targets = {
    reads: { src: 'p.html', dest: 'reads.html', options: { read, unknown: 1, remove: false } },
    invalid: { src: 'p.html', dest: 'invalid.html', options: { update: { selector: 'p' } } },
    unmatched: { src: 'p.html', dest: 'unmatched.html', options: { remove: 'i' } },
    expanded: { expand: true, src: '?.html', dest: 'out', options: { remove: 'i' } },
    several: {
      src: ['p.html', 'no.html', 'q.html'],
      nonull: true,
      options: { read, text: { selector: 'p', text: '' } },
    },
  };
  const result = await munge(JSON.stringify(targets), { 'p.html': PAGE, 'q.html': '<p ngIf=b>y' });
  assert.equal(result.status, 0, result.output);
  assert.deepEqual(
    ['reads.html', 'invalid.html', 'out/q.html'].map((name) => exists(result, name)),
    [false, false, true],
  );
  assert.deepEqual([result.read('unmatched.html'), result.read('q.html')], [PAGE, '<p ngIf=b>']);
  assert.deepEqual(JSON.parse(result.read('data.json')), { all: ['a', 'b'] });
  assert.match(result.output, /Update config missing selector, attribute, and\/or value options: update\.attribute/);
  assert.match(result.output, /Source file "no\.html" not found\./);
});

test('a failure or --no-write leaves no file', async () => {
  const cases = [
    ['*.html', 'p', [], 3, /Dest cannot be specified with multiple src files\./],
    ['p.html', 'p[', [], 6, /Cannot edit p\.html: remove: "p\["/],
    ['p.html', 'p', ['--no-write'], 0, /is not written/],
  ];
  for (const [src, remove, args, status, message] of cases) {
    const config = JSON.stringify({ one: { src, dest: 'out.html', options: { remove } } });
    const result = await munge(config, { 'p.html': PAGE, 'q.html': PAGE }, { args });
    assert.match(result.output, message);
    assert.deepEqual([result.status, exists(result, 'out.html')], [status, false]);
  }
});
