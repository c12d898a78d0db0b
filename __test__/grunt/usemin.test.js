'use strict';
const assert = require('node:assert/strict');
const { describe, test } = require('node:test');
const { outside } = require('../../scripts/outside.js');
const { runGrunt } = require('../support/hosts.js');
const { block, script, sheet } = require('../support/site.js');

const links = { 'grunt-usemin': outside({ 'grunt-usemin': '3.1.1' }).file('grunt-usemin') };

/** `config` is source text, since it holds functions and regular expressions. */
async function grunt(config, files, { plugin = 'groundup-native', tasks, setup = '', flags = [] } = {}) {
  const gruntfile = `module.exports = (grunt) => {
    grunt.initConfig(${config});
    grunt.loadNpmTasks('${plugin}');
    ${setup}
    grunt.registerTask('dump', () => {
      const { useminPrepare, usemin, ...others } = grunt.config.getRaw();
      require('fs').writeFileSync('config.json', JSON.stringify(others));
    });
  };`;
  const args = [
    ...(tasks ?? ['useminPrepare', 'usemin'].filter((name) => config.includes(`${name}:`))),
    'dump',
    ...flags,
  ];
  const result = await runGrunt({ ...files, 'Gruntfile.js': gruntfile }, { args, links });
  return { ...result, config: () => JSON.parse(result.read('config.json')) };
}

/** Asserts that both leave the same config and bytes. */
async function likeOriginal(config, files, options) {
  const [ours, theirs] = await Promise.all([
    grunt(config, files, options),
    grunt(config, files, { ...options, plugin: 'grunt-usemin' }),
  ]);
  assert.deepEqual([ours.status, theirs.status], [0, 0], ours.output + theirs.output);
  for (const name of ['config.json', ...Object.keys(files)]) assert.equal(ours.read(name), theirs.read(name), name);
  return ours;
}

const empty = (...names) => Object.fromEntries(names.map((name) => [name, '']));
const indented = (text) => text.replace(/^/gm, '  ');
const outputs = (task) => task.generated.files.map(({ dest }) => dest);
const APP = block('js js/app.js', script('js/a.js'), script('/js/b.js'));
const PAGE = [
  '<!doctype html>',
  indented(block('css(.tmp) /css/site.css', sheet('a.css', 'media="screen"'), '', sheet('b.css', "media='print'"))),
  `${indented(APP)}  `,
  block('js({.tmp,app}) js/late.js', script('c.js?v=1', 'defer async'), script('d.js', 'async defer')),
  indented(block('js js/ie.js', '<!--[if lt IE 9]>', script('shiv.js'), '<![endif]-->')),
  indented(block('js js/new.js', '<!--[if !IE]><!-->', script('new.js'), '<!--<![endif]-->')),
  indented(block('css css/new.css', '<!--[if gt IE 8]> -->', sheet('new.css'), '<!-- <![endif]-->')),
  indented(block('js js/none.js')),
  indented(block('remove', script('reload.js'))),
  indented(block('less css/l.css', sheet('l.less'))),
  block('js js/pug.js', "script(src='p.js')", 'script(type="text/javascript", src="q.js")'),
  block('js js/printed.js', `<script>window.$ || document.write('<script src="jq.js"><\\/script>')</script>`),
  block('js js/no.js async', script('not-a-block.js')),
  '<p>end',
].join('\n');

describe('blocks and config, as grunt-usemin makes them', { concurrency: 2 }, () => {
  test('the default flow', async () => {
    const config = `{ useminPrepare: { html: 'app/*.html' }, usemin: { html: 'app/*.html' } }`;
    const ours = await likeOriginal(config, {
      'app/index.html': PAGE,
      'app/crlf.html': `a\n${APP}\nb`.replaceAll('\n', '\r\n'),
    });
    assert.deepEqual(ours.config().concat.generated.files[0], {
      dest: '.tmp/concat/js/app.js',
      src: ['app/js/a.js', 'app/js/b.js'],
    });
    assert.equal(ours.read('app/crlf.html'), `a\r\n${script('js/app.js')}\r\nb`);
  });

  test('dest, staging, root, other targets, and a second run', () =>
    likeOriginal(
      `{ name: 'x', concat: { options: { banner: '<%= name %>' }, own: { src: 'a', dest: 'b' } },
         useminPrepare: { options: { dest: 'out', staging: 'stage', root: 'in' },
           one: { src: ['in/pages/p.html'] }, two: { src: 'in/q.html', options: { root: ['gen', 'in'] } } } }`,
      {
        'in/pages/p.html': block('js ../js/l.js', script('../l.js')),
        'in/q.html': block('js q.js', script('a.js'), script('b.js'), script('absent.js')),
        ...empty('gen/a.js', 'in/a.js', 'in/b.js'),
      },
      { tasks: ['useminPrepare', 'useminPrepare'] },
    ));

  test('a page without blocks, and a target without pages', async () => {
    await likeOriginal(`{ useminPrepare: { html: 'a.html' } }`, { 'a.html': '<p>' });
    await likeOriginal(`{ useminPrepare: { html: 'a.html' } }`, {});
  });

  const custom = `{ name: 'own', createConfig(context, block) {
    context.outFiles = [block.dest];
    const { options, ...rest } = context;
    return { dropped: 1, files: [{ dest: context.outDir + '/' + block.dest, src: context.inFiles,
      seen: [rest.inDir, rest.last, Object.keys(options), Object.entries(block).sort()] }] };
  } }`;
  const post = `{ name: 'uglify', createConfig({ options, ...rest }, block) {
    options.generated.options = { foo: 'bar' };
    return { [block.dest]: Object.entries(rest).sort() };
  } }`;
  const flows = {
    'one step': `{ steps: { js: ['uglifyjs'] }, post: {} }`,
    'minifying first': `{ steps: { js: ['uglify', 'concat'], css: ['cssmin'], less: ['requirejs'] } }`,
    'a target of its own': `{ html: { steps: { css: ['concat'] }, post: {} }, steps: { js: ['concat'] } }`,
    'custom steps': `{ steps: { js: ['concat', ${custom}, 'uglify'], css: [${custom}], less: [${custom}] } }`,
    'post-processors': `{ steps: { js: ['concat', 'uglify'] }, post: { js: [${post}] } }`,
  };
  for (const [name, flow] of Object.entries(flows)) {
    test(`a flow with ${name}`, () =>
      likeOriginal(`{ useminPrepare: { html: 'app/i.html', options: { flow: ${flow} } } }`, { 'app/i.html': PAGE }));
  }

  test('blockReplacements', () =>
    likeOriginal(
      `{ usemin: { html: 'i.html', options: { blockReplacements: {
         less: (block) => '<link href="' + block.dest + '">', js: (block) => JSON.stringify(Object.entries(block).sort()) } } } }`,
      { 'i.html': PAGE },
    ));
});

describe('revved references, as grunt-usemin writes them', { concurrency: 2 }, () => {
  const texts = {
    'dist/index.html': [
      block('js js/app.js', script('x.js')),
      '<script data-main="js/app" src="/js/app.js"></script>',
      sheet('css/s.css'),
      ...['img/a.png', '/img/a.png', './img/a.png', '../dist/img/a.png', '//img/a.png', 'img/a.png#x', './top.png'].map(
        (url) => `<img alt="" src='${url}'>`,
      ),
      '<img src="http://127.0.0.1/img/a.png"><img src="img/none.png"><img src=""><img ng-src="img/a.png">',
      '<video src="img/a.png" poster="top.png"><source src="img/a.png"><source srcset="img/a.png 2x"></video>',
      '<a href="img/a.png">img/a.png</a><a href="/"></a><a href="#"></a><a ng-href="top.png"></a>',
      '<input type="image" src="img/a.png"><meta content="img/a.png"><object data="img/a.png"></object>',
      `<p data-big="img/a.png" style="background: url( 'img/a.png' )"><li style="background: url("top.png");">`,
      '<svg><use xlink:href="img/a.png#i"/></svg>',
      '<svg><image xlink:href="img/a.png"/></svg><style>a{background:url(img/a.png)}</style>',
      '<!--[if IE]><img src="img/a.png"><![endif]--><noscript><img src="top.png"></noscript>',
      `<script>for (i = 0; i<n; i++) document.write('<script src="js/app.js"><\\/script>')</script>`,
      '<script type="text/template"><img src="img/a.png" alt="<%= a %>"></script>',
      `<?php echo '<img src="img/a.png">' ?>`,
    ].join('\n'),
    'dist/css/in.css': `@import url(s.css);a{background:url("../img/a.png?v#x"),url(/img/a.png),url(data:image/png;base64,AA==);
      filter:progid:DXImageTransform.Microsoft.AlphaImageLoader(src='../img/a.png',sizingMethod='scale');
      -ms-filter:"progid:DXImageTransform.Microsoft.AlphaImageLoader(src='../img/a.png')";_filter:progid:A(src=../top.png)}`,
    'dist/bare.css': 'background: url(img/a.png);',
    'dist/m.json': '{"icon": "img/a.png", "img/a.png": ["img/a.png"], "n": {"a":"/top.png"}}',
    'dist/d.svg': '<?xml version="1.0"?>\n<svg><image x="0" xlink:href="img/a.png"/></svg>',
    'dist/code.js': 'load("img/a.png"); load("@/top.png"); load("img/none.png");',
  };
  const map = {
    'dist/img/a.png': 'dist/img/a.12ab.png',
    'dist/top.png': 'dist/34cd.top.png',
    'dist/js/app.js': 'dist/js/app.56.js',
    'dist/css/s.css': 'dist/css/s.78.css',
  };
  const config = (options = '') => `{ usemin: {
    html: ['dist/*.html', 'absent.html'], css: 'dist/**/*.css', json: 'dist/*.json', svg: 'dist/*.svg', js: 'dist/*.js',
    options: { patterns: { js: [[/"(img[^"]+)"/g, 'plain'], [/"(@[^"]+)"/g, 'filtered', (m) => m.slice(2), (m) => 'cdn/' + m]] },
    ${options} } } }`;
  const onDisk = { ...texts, ...empty(...Object.values(map), 'dist/img/a.min.png', 'other/img/a.99.png') };

  test('from the disk', async () => {
    const ours = await likeOriginal(config(), onDisk);
    assert.equal(ours.read('dist/code.js'), 'load("img/a.12ab.png"); load("cdn/34cd.top.png"); load("img/none.png");');
  });
  for (const folders of [`['other', 'dist']`, `'dist'`, `['oth*']`, '[]']) {
    test(`with assetsDirs ${folders}`, () => likeOriginal(config(`assetsDirs: ${folders}`), onDisk));
  }
  test('from grunt.filerev.summary', () =>
    likeOriginal(config(), texts, { setup: `grunt.filerev = { summary: ${JSON.stringify(map)} };` }));
  test('from revmap, before the summary', () =>
    likeOriginal(
      config(`revmap: 'map'`),
      { ...texts, map: JSON.stringify(map) },
      { setup: 'grunt.filerev = { summary: {} };' },
    ));
});

describe('differences from grunt-usemin', { concurrency: 2 }, () => {
  const BOTH = `{ useminPrepare: { html: '*.html' }, usemin: { html: '*.html' } }`;

  test('text beside markers, several tags on a line, comments, mixed line ends and $', async () => {
    const body = `${script('a.js')}<!-- ${script('off.js')} -->{# ${script('off.js')} #}<SCRIPT data-src="x" SRC=b.js></SCRIPT>`;
    const ie = block('js ie.js', '<!--[if IE]>', script('c.js'), '<![endif]-->').replaceAll('\n', '\r\n');
    const ours = await grunt(BOTH, {
      'i.html': ` <p><!-- build:js $&.js -->${body}<!-- endbuild --></p>\r\n${block('js d.js', script('d.js'))}\n${ie}`,
    });
    assert.deepEqual(ours.config().concat.generated.files[0].src, ['a.js', 'b.js']);
    assert.equal(
      ours.read('i.html'),
      ` <p>${script('$&.js')}</p>\r\n${script('d.js')}\n<!--[if IE]>\r\n${script('ie.js')}\r\n<![endif]-->`,
    );
  });

  test('every srcset candidate, queries, escapes and imports are revved; comments and lookalikes are not', async () => {
    const html = (a, b) =>
      `<img srcset="${a} 1x, ${b} 2x" SRC=${a}?v=1><style>@import "${a}";/* url(a.png) */</style><!-- <img src="a.png"> -->${script('app.js')}`;
    const ours = await grunt(`{ usemin: { pages: 'i.php', options: { type: 'html' } } }`, {
      'i.php': html('a.png', 'b%20c.png'),
      ...empty('a.1.png', 'b c.2.png', 'core.app.js'),
    });
    assert.equal(ours.read('i.php'), html('a.1.png', 'b%20c.2.png'));
  });

  test('a legacy encoding survives, and --no-write writes nothing', async () => {
    const files = { 'i.html': Buffer.from(`<meta charset="latin1">é\n${APP}`, 'latin1') };
    assert.equal(
      (await grunt(BOTH, files)).read('i.html', 'latin1'),
      `<meta charset="latin1">é\n${script('js/app.js')}`,
    );
    assert.deepEqual((await grunt(BOTH, files, { flags: ['--no-write'] })).read('i.html', null), files['i.html']);
  });

  test("a target's own flow, with post alone, keeps the default steps", async () => {
    const flow = `{ post: { js: [{ name: 'uglify', createConfig: () => ({ options: { a: 1 } }) }] } }`;
    const ours = await grunt(`{ useminPrepare: { html: { src: 'i.html', options: { flow: ${flow} } } } }`, {
      'i.html': APP,
    });
    assert.deepEqual(ours.config().uglify, {
      generated: { files: [{ dest: 'dist/js/app.js', src: ['.tmp/concat/js/app.js'] }] },
      options: { a: 1 },
    });
  });

  const site = {
    'in/index.html': block('js js/l.js', script('lib/a.js')),
    'in/pages/p.html': [
      block('js ../js/l.js', script('../lib/a.js')),
      block('js own.js', script('b.js'), script('/lib/a.js')),
      block('js(gen) /all.js', script('c.js')),
    ].join('\n'),
  };
  for (const root of ['undefined', `'in'`]) {
    test(`resolveFromPage with root ${root}`, async () => {
      const options = `{ dest: 'out', resolveFromPage: true, root: ${root} }`;
      const { concat, uglify } = (
        await grunt(`{ useminPrepare: { html: 'in/**/*.html', options: ${options} } }`, site)
      ).config();
      assert.deepEqual(outputs(uglify), ['out/js/l.js', 'out/pages/own.js', 'out/all.js']);
      assert.deepEqual(
        concat.generated.files.map(({ src }) => src),
        [['in/lib/a.js'], ['in/pages/b.js', 'in/lib/a.js'], ['gen/c.js']],
      );
    });
  }

  test('resolveFromPage finds revved files from the page and from assetsDirs', async () => {
    const ours = await grunt(
      `{ usemin: { html: 'in/pages/p.html', options: { assetsDirs: 'in', resolveFromPage: true } } }`,
      {
        ...site,
        ...empty('in/js/l.1.js', 'in/pages/own.2.js', 'in/all.3.js'),
      },
    );
    assert.equal(
      ours.read('in/pages/p.html'),
      ['../js/l.1.js', 'own.2.js', '/all.3.js'].map((url) => script(url)).join('\n'),
    );
  });

  const failures = [
    ['defer', block('js o.js', script('a.js'), script('b.js', 'defer')), /i\.html:3:9: .*mix deferred/],
    ['async', block('js o.js', script('a.js', 'async'), script('b.js')), /i\.html:3:9: .*mix asynced/],
    ['data-main', block('js o.js', script('r.js', 'data-main="m"')), /i\.html:2:9: require\.js blocks/],
    ['two contents', `${APP}\n${block('js js/app.js', script('z.js'))}`, /i\.html:5:1: Different sources/],
    ['an unclosed block', '<!-- build:js o.js -->', /i\.html:1:1: this block is not closed/],
    ['an unknown step', APP, /the step "zip"/, `flow: { steps: { js: ['zip'] } }`],
    ['an output outside dest', block('js ../o.js', script('a.js')), /outside "dest"/, 'resolveFromPage: true'],
    ['a page outside root', APP, /outside "root"/, `resolveFromPage: true, root: 'in'`],
  ];
  for (const [name, html, message, options = ''] of failures) {
    test(`fails on ${name}`, async () => {
      const ours = await grunt(`{ useminPrepare: { html: 'i.html', options: { ${options} } } }`, { 'i.html': html });
      assert.notEqual(ours.status, 0);
      assert.match(ours.output, message);
    });
  }
});
