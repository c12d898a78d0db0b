'use strict';
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { before, describe, test } = require('node:test');
const { outside } = require('../../scripts/outside.js');
const { runGrunt } = require('../support/hosts.js');
const { RED, listing, snapshot } = require('../support/site.js');

const original = outside({ 'grunt-inline': '0.3.7' }).file('grunt-inline');
const PNG = `data:image/png;base64,${RED.toString('base64')}`;

function grunt(inline, files, { plugin = 'groundup-native', args = [] } = {}) {
  const gruntfile = `module.exports = (grunt) => {
    grunt.initConfig(${JSON.stringify({ inline })});
    grunt.loadNpmTasks('${plugin}');
  };`;
  const options = { args: ['inline', ...args], links: { 'grunt-inline': original } };
  return runGrunt({ ...files, 'Gruntfile.js': gruntfile }, options);
}

const shipped = (folder) =>
  Object.fromEntries(
    listing(path.join(original, folder)).map((name) => [
      `${folder}/${name}`,
      fs.readFileSync(path.join(original, folder, name)),
    ]),
  );

const formats = [
  'png',
  'jpg',
  'jpeg',
  'gif',
  'webp',
  'bmp',
  'svg',
  'ico',
  'avif',
  'ttf',
  'otf',
  'woff',
  'woff2',
  'eot',
  'txt',
  'zzz',
];
const assets = {
  'src/js/a.js': 'var a = "$&";\n',
  'src/img/a.png': RED,
  'src/css/a.css': `a{b:url(../img/a.png?__inline);c:url("../img/a.png?v=1");d:url('./x/../no.png?__inline')}
    @import url(b.css);\nb{c:url(//127.0.0.1/a.png?__inline);d:url(data:image/png;base64,AAAA)}`,
};

test('writes and logs what grunt-inline does', async () => {
  const page = [
    '<inline src="part.html" />',
    '<inline src="../up.html"/>',
    '<inline src="gone.html" />',
    '<script type="text/javascript" defer src="js/a.js?__inline=true">\n</script>',
    '<script src="js/a.js?__inline">kept()</script>',
    '<script src="js/a.js"></script>',
    '<script src="http://127.0.0.1/a.js?__inline"></script>',
    `<link id="x" href='css/a.css?__inline' rel="stylesheet" />`,
    '<link rel="preload" href="css/a.css?x&__inline">',
    '<link rel="stylesheet" href="gone.css?__inline">',
    `<img alt='a' src='img/a.png?__inline' />`,
    '<img src="/img/a.png?__inline">',
    '<img src="gone.png?__inline">',
    '<script type="text/template">\n<inline src="part.html" />\n</script>',
    '<!--[if IE]>\n<script src="js/a.js?__inline"></script>\n<![endif]-->',
    '<style>a{b:url(img/a.png?__inline)}</style>',
    ...formats.map((format) => `<img src="f.${format}?__inline">`),
  ].join('\r\n');
  const files = {
    ...assets,
    ...shipped('test/dist'),
    ...Object.fromEntries(formats.map((format) => [`src/f.${format}`, 'x'])),
    'src/i.html': page,
    'src/part.html': '<img src="img/a.png?__inline">\n<inline src="part.html" />',
    'up.html': '<script src="lib.js"></script>\n<script src="http://127.0.0.1/b.js"></script>',
    'src/all.tpl': '<script src="js/a.js"></script>\n<img src="img/a.png">\n<img src="data:image/png;base64,AA">',
    'views/moved.html': '<img src="img/a.png?__inline">',
    'out/self.html': '<img src="../src/img/a.png?__inline">',
  };
  const targets = {
    folder: { src: ['test/dist/*.html', 'src/i.html', 'src/css/a.css', 'src/js/a.js', 'src/all.tpl'], dest: 'out/' },
    all: { options: { tag: '', exts: ['tpl'] }, files: { 'out/all.tpl': 'src/all.tpl' } },
    expanded: { files: [{ expand: true, cwd: 'src', src: 'part.html', dest: 'out/x/', ext: '.htm' }] },
    moved: { options: { relativeTo: 'src/' }, src: 'views/moved.html', dest: 'out/moved.html' },
    inPlace: { src: 'out/self.html' },
  };
  const runs = await Promise.all(
    ['groundup-native', 'grunt-inline'].map((plugin) => grunt(targets, files, { plugin })),
  );
  const [ours, theirs] = runs.map(({ status, output, folder }) => ({
    status,
    log: output.replaceAll(folder, '').match(/Processing \S+?\.\.\.|Couldn't find .*|OK$/gm),
    files: snapshot(path.join(folder, 'out')),
  }));
  assert.deepEqual(ours, theirs);
  assert.equal(ours.status, 0);
  assert.equal(ours.files['self.html'], `<img src="${PNG}">`);
});

describe('differs from grunt-inline', () => {
  const A = '<script>\nvar a = "$&";\n\n</script>';
  const marked = '<script src="js/a.js?__inline"></script>';
  const sheet = '<link rel="stylesheet" href="css/p.css?__inline">';
  const urls = 'a{b:url(/r.png);c:url(#id);d:url("data:image/svg+xml,%3Csvg//%3E")}';
  const cases = {
    'keeps what shares a line': [`<script>x()</script><b>c</b>${marked}`, `<script>x()</script><b>c</b>${A}`],
    'skips comments': [`<!-- ${marked} <img src="img/a.png?__inline"> <inline src="js/a.js" /> -->`],
    'reads any spelling': [
      `<SCRIPT\nSRC=js/a.js?__inline></SCRIPT><IMG SRC=img/a.png?__inline>`,
      `${A}<IMG SRC="${PNG}">`,
    ],
    'keeps media': [
      '<link media="print" href="css/p.css?__inline">',
      '<style media="print">\np { top: 0px }\n</style>',
    ],
    'keeps what decides how a script runs': [
      ['type="module"', 'nomodule', 'id="t" type="text/x"'].map((text) => marked.replace(' ', ` ${text} `)).join(''),
      ['type="module"', 'nomodule', 'id="t" type="text/x"'].map((text) => A.replace('>', ` ${text}>`)).join(''),
    ],
    'embeds an icon as a URL': [
      '<link rel="shortcut icon" href="img/a.png?__inline">',
      `<link rel="shortcut icon" href="${PNG}">`,
    ],
    'leaves other links': ['<link rel="manifest" href="js/a.js">', undefined, { tag: '' }],
    'escapes an end tag': [
      '<script src="js/end.js?__inline"></script>',
      '<script>\nx("<\\/script>") // -->\n</script>',
    ],
    'does not end a conditional comment': ['<!--[if IE]><script src="js/end.js?__inline"></script><![endif]-->'],
    'uses the tag in linked sheets': [
      '<link href="css/t.css?T">',
      `<style>\na{b:url(${PNG});c:url(img/a.png)}\n</style>`,
      { tag: '?T' },
    ],
    'uses an empty tag there too': [
      '<link href="css/t.css">',
      `<style>\na{b:url(${PNG});c:url(${PNG})}\n</style>`,
      { tag: '' },
    ],
    'rebases only relative URLs': [
      '<link href="css/u.css?__inline">',
      `<style>\n@import "css/b.css";${urls}\n</style>`,
    ],
    'goes on after a missing script': [
      `<script src="no.js?__inline"></script>${marked}`,
      `<script src="no.js?__inline"></script>${A}`,
    ],
    'raises only relative scripts': ['<inline src="../up.html" />', '<script src="https://127.0.0.1/a.js"></script>'],
    'adds attributes': [
      marked + sheet,
      `${A.replace('>', ' data-x="1">')}<style>\np { top: 0px }\n</style>`,
      { inlineTagAttributes: { js: 'data-x="1"' } },
    ],
    'adds attributes to styles': [
      sheet,
      '<style data-y>\np { top: 0px }\n</style>',
      { inlineTagAttributes: { css: 'data-y' } },
    ],
    'uses a script that does not parse as it is': [
      '<script src="js/bad.js?__inline"></script>',
      '<script>\nvar = ;\n</script>',
      { uglify: true },
    ],
  };
  const legacy = (url) => Buffer.from(`<meta charset="windows-1252">caf\xe9<img src="${url}">`, 'latin1');
  let run;

  before(async () => {
    const files = {
      ...assets,
      'src/css/p.css': '\uFEFFp { top: 0px }',
      'src/css/t.css': 'a{b:url(../img/a.png?T);c:url(../img/a.png)}',
      'src/css/u.css': `@import "b.css";${urls}`,
      'src/js/end.js': 'x("</script>") // -->',
      'src/js/bad.js': 'var = ;',
      'up.html': '<script src="https://127.0.0.1/a.js"></script>',
      'src/legacy.html': legacy('img/a.png?__inline'),
      'src/small.html': marked + sheet,
    };
    const targets = {
      array: { src: ['src/legacy.html', 'src/img/a.png', 'src/img'], dest: ['flat/'] },
      small: {
        options: { cssmin: true, uglify: true },
        files: [
          { src: 'src/small.html', dest: ['one.html'] },
          { src: 'src/css/p.css', dest: 'p.css' },
        ],
      },
    };
    Object.values(cases).forEach(([html, , options], index) => {
      files[`src/${index}.html`] = html;
      targets[`case${index}`] = { src: `src/${index}.html`, options };
    });
    run = await grunt(targets, files);
    assert.equal(run.status, 0, run.output);
  });

  Object.entries(cases).forEach(([name, [html, expected = html]], index) => {
    test(name, () => assert.equal(run.read(`src/${index}.html`), expected));
  });

  test('puts base names in a folder that is given as an array, and keeps their bytes', () => {
    assert.deepEqual(listing(path.join(run.folder, 'flat')), ['a.png', 'legacy.html']);
    assert.deepEqual(run.read('flat/a.png', null), RED);
    assert.deepEqual(run.read('flat/legacy.html', null), legacy(PNG));
  });

  test('minifies', () => {
    assert.match(run.read('one.html'), /^<script>\nvar a=.\$&.;?\n<\/script><style>\np\{top:0(px)?\}\n<\/style>$/);
    assert.match(run.read('p.css'), /^\uFEFFp\{top:0(px)?\}$/);
  });

  test('reports what it left', () => {
    assert.match(run.output, /Couldn't find .*no\.js!/);
    assert.match(run.output, /bad\.js:1:\d+: /);
    assert.match(run.output, /would end the conditional comment/);
  });
});

test('names a source that fails, and goes on under --force', async () => {
  const targets = { bad: { src: 'a.html', dest: ['x/', 'y/'] }, good: { src: 'a.html', dest: 'b.html' } };
  const [plain, forced] = await Promise.all(
    [[], ['--force']].map((args) => grunt(targets, { 'a.html': 'a' }, { args })),
  );
  assert.notEqual(plain.status, 0);
  assert.match(plain.output, /Cannot inline a\.html: "dest" names more than one path/);
  assert.equal(forced.read('b.html'), 'a');
});

test('writes nothing under --no-write', async () => {
  const { status, folder } = await grunt(
    { a: { src: 'a.html', dest: 'b.html' } },
    { 'a.html': 'a' },
    { args: ['--no-write'] },
  );
  assert.equal(status, 0);
  assert.equal(fs.existsSync(path.join(folder, 'b.html')), false);
});

test('inlines a link in a client template, and minifies no script of a conditional comment', async () => {
  const link = "<link rel='stylesheet' href='a.css?__inline'>";
  const page = (sheet, script) =>
    `<script type="text/html">${sheet}</script><script>x = "${link}"</script><!--[if IE]>${script}<![endif]-->`;
  const { read } = await grunt(
    { a: { src: 'a.html', options: { uglify: true } } },
    { 'a.html': page(link, '<script src="a.js?__inline"></script>'), 'a.css': 'a{b:c}', 'a.js': 'make("nav")' },
  );
  assert.equal(read('a.html'), page('<style>\na{b:c}\n</style>', '<script>\nmake("nav")\n</script>'));
});

test('replaces an inline tag in a title', async () => {
  const { read } = await grunt(
    { a: { src: 'a.html' } },
    { 'a.html': '<title><inline src="t.txt"/></title>', 't.txt': 'Tea' },
  );
  assert.equal(read('a.html'), '<title>Tea</title>');
});
