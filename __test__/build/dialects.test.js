'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { visit } = require('../support/browser.js');
const { BLUE, RED, block, built, page, say, script, sheet } = require('../support/site.js');

const sources = {
  'sub/js/a.js': say('"a"'),
  'sub/js/b.js': say('"b"'),
  'sub/css/a.css': 'p { color: rgb(1, 2, 3) }',
  'sub/css/b.css': 'p { background-color: rgb(4, 5, 6) }',
};
const scripts = `\n${script('js/a.js')}\n${script('js/b.js')}\n`;
const sheets = `\n${sheet('css/a.css')}\n${sheet('css/b.css')}\n`;
const between = (open, body, close) => `<!-- ${open} -->${body}<!-- ${close} -->`;
const both = (open, close) => [between(open('css'), sheets, close), between(open('js'), scripts, close)];
const out = ['sub/out/all.css', 'sub/out/all.js'];

/** The head, the body, and what the built page should request. */
const dialects = {
  useref: [...both((kind) => `build:${kind} out/all.${kind}`, 'endbuild'), out],
  'usemin, with named pipelines': [...both((kind) => `BUILD:vendor${kind}1 out/all.${kind}`, 'ENDBUILD'), out],
  'usemin, inline': [...both((kind) => `build:inline${kind}`, 'endbuild'), []],
  processhtml: [...both((kind) => `build:${kind}:dev,dist out/all.${kind}`, '/build'), out],
  'processhtml, inline': [...both((kind) => `build:${kind} inline`, '/build'), []],
  'processhtml, inline with a file that is not made yet': [
    ...both((kind) => `build:${kind} inline all.${kind}`, '/build'),
    [],
  ],
  'usemin-reloaded': [...both((kind) => `build:${kind} out/all.${kind} [data-x="1"]`, 'end'), out],
  applymin: [...both((kind) => `beginmin: out/all.${kind}`, 'endmin'), out],
  brackets: [...both((kind) => `[[ build ${kind} out/all.${kind} ]]`, '[[ endbuild ]]'), out],
  H5BP: [
    block('css out/all.css', sheets),
    between('//-beg- concat_js', scripts, '//-end- concat_js'),
    [out[0], 'sub/js/bundle.js'],
  ],
  'H5BP before 1.0': [
    block('css out/all.css', sheets),
    `<!-- scripts concatenated and minified via ant build script-->${scripts}<!-- end scripts-->`,
    [out[0], 'sub/js/bundle.js'],
  ],
  'data-build': [
    `${sheet('css/a.css', 'data-build="out/all.css"')}${script('js/a.js', 'data-build="out/all.js"')}${sheet('css/b.css', 'data-build="out/all.css"')}`,
    script('js/b.js', 'data-build="out/all.js"'),
    out,
  ],
  'glob and group': [
    sheet('css/*.css', 'glob group="all"'),
    '<script glob="js/**/*.js" group="all"></script>',
    ['sub/css/all.css', 'sub/js/all.js'],
  ],
  'html-replace': [
    between('build:styles', '', 'endbuild'),
    between('build:js', script('dev.js'), 'endbuild'),
    Object.keys(sources).sort(),
  ],
};

for (const [name, [head, body, requests]] of Object.entries(dialects)) {
  test(`${name}: a page in a subfolder is built, and works`, async () => {
    const replace = {
      js: ['sub/js/a.js', 'js/b.js'],
      styles: { src: ['a', 'b'], tpl: '<link rel="stylesheet" href="css/%s.css">' },
    };
    const site = await built(
      { ...sources, 'sub/p.html': page(`<p>x</p>${body}`, head) },
      { hash: false, environment: 'dist', replace },
    );
    const now = await visit(site.target, 'sub/p.html');
    assert.deepEqual([now.title, now.errors, now.missing, site.warnings], ['[a][b]', [], [], []]);
    assert.match(now.elements[0], /rgb\(1, 2, 3\) rgb\(4, 5, 6\)/);
    assert.deepEqual(
      now.requests
        .map((one) => one.replace(/bundle-\w+/, 'bundle'))
        .filter((one) => one !== 'sub/p.html')
        .sort(),
      requests.toSorted(),
    );
    assert.doesNotMatch(site.read('sub/p.html'), /<!--|data-build|glob|group/);
  });
}

const rendered = async (html, options, files) => {
  const site = await built(
    { 'index.html': html, ...files },
    { minify: false, hash: false, pages: 'index.html', ...options },
  );
  return { ...site, html: site.read('index.html'), codes: site.warnings.map(({ code, line }) => `${code}:${line}`) };
};

test('processhtml: attributes, includes, templates and removal', async () => {
  const html = [
    between('build:[src] img/', '<img data-src="k" src="dev/r.png">', '/build'),
    between('build:[class]:dist live', '<b/>', '/build'),
    between('build:[href] https://cdn.example.test', '<a href="x/a.html">', '/build'),
    between('build:include parts/a.html', 'old', '/build'),
    '<!-- build:template\n<p><%- name %> ${environment}</p>\n/build -->',
    between('build:remove:dist', 'gone', '/build'),
    between('build:remove:dev', 'stays', '/build'),
    between('build:js https://cdn.example.test/a.js', script('a.js'), '/build'),
    between('build:css inline a.css', '', '/build'),
  ];
  const files = {
    'img/r.png': RED,
    'a.css': 'p{}',
    'parts/a.html': between('build:include b.html', '', '/build'),
    'parts/b.html': '$& part',
  };
  const site = await rendered(html.join('|'), { environment: 'dist', data: async () => ({ name: '<Ann>' }) }, files);
  assert.deepEqual(site.html.split('|'), [
    '<img data-src="k" src="img/r.png">',
    '<b class="live"/>',
    '<a href="https://cdn.example.test/a.html">',
    '$& part',
    '<p>&lt;Ann&gt; dist</p>',
    '',
    'stays',
    script('https://cdn.example.test/a.js'),
    '<style>p{}</style>',
  ]);
  assert.deepEqual(site.warnings, []);
});

test('a template that fails, and an include that is missing, are errors at their blocks', async () => {
  await assert.rejects(rendered(`\n${between('build:template', '<%= nobody %>', '/build')}`, { data: {} }), {
    code: 'template',
    line: 2,
    message: /nobody/,
  });
  await assert.rejects(rendered(`\n${between('build:include no.html', '', '/build')}`), {
    code: 'missing-file',
    line: 2,
  });
  const failure = new Error('no data today');
  await assert.rejects(
    rendered(between('build:template', 'x', '/build'), { data: () => Promise.reject(failure) }),
    failure,
  );
});

test('a block that the options say nothing about keeps its body, with a warning', async () => {
  const html = [
    between('build:js', script('a.js'), 'endbuild'),
    between('build:remove:dist', 'x', '/build'),
    between('build:template', '<%= x %>', '/build'),
  ];
  const site = await rendered(html.join('\n'), {}, { 'a.js': '' });
  assert.deepEqual(
    [site.html, site.codes],
    [html.join('\n'), ['unknown-block:1', 'unknown-block:2', 'unknown-block:3']],
  );
});

test('%f in a replacement is the name of each page', async () => {
  const html = between('build:name', '', 'endbuild');
  const site = await built({ 'a.html': html, 'b.html': html }, { replace: { name: { src: null, tpl: '%f' } } });
  assert.deepEqual([site.read('a.html'), site.read('b.html')], ['a', 'b']);
});

test('a file named before a wildcard comes first, and once', async () => {
  const site = await rendered(
    '<img src="i/b.png"><img glob alt src="i/*.png"><img glob src="none/*">',
    {},
    { 'i/a b.png': RED, 'i/b.png': BLUE },
  );
  assert.deepEqual([site.html, site.codes], ['<img src="i/b.png"><img alt src="i/a%20b.png">', ['missing-file:1']]);
});

test('a script between two tags of one data-build keeps its place', async () => {
  const tags = `${script('js/a.js', 'data-build="all.js"')}<script>${say(1)}</script>${script('js/b.js', 'data-build="all.js"')}`;
  const site = await built({ ...sources, 'sub/p.html': page(tags) }, { hash: false });
  assert.equal((await visit(site.target, 'sub/p.html')).title, '[a][1][b]');
});

test('ordinary comments are no markers', async () => {
  const comments = [
    'wp:paragraph',
    '/wp:paragraph',
    'Build: 2024-01-05',
    'build:20240105',
    'end of header',
    'built with love',
    'build',
    'end',
  ];
  const site = await rendered(
    `${comments.map((words) => `<!-- ${words} -->`).join('')}<script data-build="42"></script>`,
  );
  assert.deepEqual(site.warnings, []);
});

for (const words of [
  'build: js a.js',
  'build js a.js',
  'biuld:css a.css',
  'bulid:remove',
  'end build',
  'endbuid',
  'endbuild js',
  'beginmin a.js',
  '//-beg-concat_js',
  '[ build js a.js ]',
  '/build',
  'endmin',
]) {
  test(`"${words}" gets a warning`, async () => {
    assert.deepEqual((await rendered(`\n<!-- ${words} -->`)).codes, ['stray-marker:2']);
  });
}

test('a misspelt kind gets a warning, and a block that only another comment ends is unclosed', async () => {
  assert.match((await rendered(between('build:remov x', 'a', 'endbuild'))).warnings[0].hint, /remove/);
  await assert.rejects(rendered('<!-- build:remove --><p>text</p><!-- end of footer -->'), { code: 'unclosed-block' });
});

test('a wildcard in a block takes every match, and has to have one', async () => {
  const files = { 'js/b.js': 'b()', 'js/a.js': 'a()', 'js/c.txt': '' };
  const site = await built({ ...files, 'index.html': block('js all.js', script('js/b.js'), script('js/*.js')) });
  assert.deepEqual(site.files.find((file) => file.path.startsWith('all.')).sources, ['js/b.js', 'js/a.js']);
  await assert.rejects(built({ 'index.html': block('js all.js', script('js/*.js')) }), {
    code: 'missing-file',
    line: 2,
  });
});

for (const [pattern, expected] of Object.entries({
  'js/!(*.spec).js': ['js/a.js', 'js/ab.js', 'js/%C3%A9.js'],
  'js/+(a|b).js': ['js/a.js', 'js/ab.js'],
  'js/[!a]?(b).{js,mjs}': ['js/%C3%A9.js'],
  '@(js|lib)/a*(b).js': ['js/a.js', 'js/ab.js', 'lib/a.js'],
})) {
  test(`a glob attribute takes the group in ${pattern}`, async () => {
    const names = ['js/a.js', 'js/ab.js', 'js/a.spec.js', 'js/é.js', 'lib/a.js', 'other/a.js'];
    const files = { ...Object.fromEntries(names.map((name) => [name, ''])), 'index.html': script(pattern, 'glob') };
    const { read } = await built(files, { minify: false, hash: false });
    assert.equal(read('index.html').normalize(), expected.map((url) => script(url)).join(''));
  });
}
