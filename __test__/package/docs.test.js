'use strict';
// The manual's samples run as written, its links resolve, and it lists every error code.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { outside } = require('../../scripts/outside.js');
const { runGrunt, runGulp } = require('../support/hosts.js');
const { GUIDE, codeOf, pages, readPage, samples } = require('../support/manual.js');
const { testSamples, under } = require('../support/samples.js');
const { RED, block, listing, page, root, script, sheet } = require('../support/site.js');

const PAGE = page(block('js js/app.js', script('js/menu.js'), script('js/main.js')), sheet('css/site.css'));
const SITE = {
  'index.html': PAGE,
  'js/menu.js': 'var menu = 1 + 1;',
  'js/main.js': 'document.title = menu;',
  'css/site.css': 'p { color: #0000ff; }',
};
const SRC = under('src', SITE);
const BUNDLED = /js\/app\.[0-9a-f]{10}\.js/;
const MAP = {
  'app.map.json': codeOf('docs/maps.md#application-maps json'),
  ...under('src', {
    'index.html': '<p>Tea</p>',
    'main.js': 'console.log(1 + 1);',
    'theme.less': '@ink: red;',
    'app.less': 'a { color: @ink; }',
    'pictures/logo.png': RED,
  }),
};
const POSTS = { 'layout.html': page('<div id="posts"></div>'), 'posts/a.html': page('<article>Tea</article>') };
// In this sample, a comment names each file.
const LAYOUTS = Object.fromEntries(
  codeOf('docs/composing.md#layouts html')
    .split(/^<!-- /m)
    .slice(1)
    .map((part) => part.split(' -->\n')),
);

/** The files and links of a project that has this package, and a real plugin loader. */
function withLoader(name, files) {
  const loaders = outside({ 'load-grunt-tasks': '5.1.0', matchdep: '2.0.0', 'gulp-load-plugins': '2.0.8' });
  const manifest = JSON.stringify({ devDependencies: { 'groundup-native': '*', [name]: '*' } });
  return [{ ...files, 'package.json': manifest }, { [name]: loaders.file(name) }];
}

const gruntLoading = (loader) => ({
  files: { 'src/index.html': `<!-- build:js js/app.js -->\n${script('js/main.js')}\n<!-- /build -->` },
  host(code, given) {
    const config = "grunt.initConfig({ processhtml: { dist: { files: { 'dist/index.html': 'src/index.html' } } } });";
    const Gruntfile = `module.exports = (grunt) => {\n${code}${config}\n};`;
    const [files, links] = withLoader(loader, { ...given, 'Gruntfile.js': Gruntfile });
    return runGrunt(files, { args: ['processhtml'], links });
  },
  writes: { 'dist/index.html': /"js\/app\.js"/ },
});

/** How each sample is run: see support/samples.js. Those of the guide are in guide.test.js. */
const RUN = {
  'README.md#groundup-native sh 2': {
    files: under('path/to/site', SITE),
    writes: { 'path/to/dist/index.html': BUNDLED },
  },
  'README.md#groundup-native js': { files: SRC, prints: /^5 \[\]$/m },
  'docs/optimize.md#optimize sh': {
    files: under('site', { ...SITE, 'index.html': page('<p>Tea</p>', sheet('css/site.css')) }),
    writes: { 'dist/index.html': /<style[^]*color:/ },
  },
  'docs/optimize.md#keeping-something js': {
    files: under('src', { ...SITE, 'css/site.css': '.alert-red{top:0}.gone{top:1px}.cms-a{top:2px}' }),
    saveAs: 'groundup.config.mjs',
    command: 'groundup build',
    writes: { 'dist/css/site.css': /^\.alert-red{top:0}\.cms-a{top:2px}$/ },
  },
  'docs/options.md#sites-under-a-sub-path sh': { files: SRC, prints: /served under \/blog\// },
  'docs/files.md#what-is-left-out sh': {
    files: under('src', { ...SITE, 'settings/app.env': 'COLOUR=red' }),
    writes: { 'dist/settings/app.env': /red/ },
  },
  'docs/checking.md#check sh': { files: SRC, prints: /no problems/ },
  'docs/checking.md#the-size-report sh': { files: SRC, writes: { 'groundup-report.html': /menu\.js/ } },
  'docs/checking.md#verify sh': { files: under('site', SITE), prints: /1 same/ },
  'docs/checking.md#verify js': { files: under('site', SITE), shows: 'same, pages[0].status', prints: /true same/ },
  'docs/composing.md#layouts js': {
    files: { ...LAYOUTS, 'src/css/site.css': SITE['css/site.css'] },
    writes: { 'dist/blog/post.html': /First post - Tea[^]*\.\.\/css\/site\.css[^]*<nav>[^]*<main>\s*<p>Hello/ },
  },
  'docs/composing.md#recipes js': {
    files: {
      'build/page.html': '<head id="head--"></head><body id="body--"></body>',
      'build/intro.md': '# Tea',
      'www/js/vendor.js': 'var vendor;',
      'www/js/main.js': 'exports.main = 1;',
    },
    saveAs: 'build/recipe.js',
    command: 'groundup recipe',
    writes: { 'www/built/index.html': /<title>Home[^]*<h1>Tea[^]*vendor\.js[^]*main\.bundle\.js/ },
  },
  'docs/composing.md#compose sh': { files: POSTS, writes: { 'output/index.html': /"posts">\s*<article>Tea/ } },
  'docs/composing.md#compose js': { files: POSTS, writes: { 'output/index.html': /"posts">\s*<article>Tea/ } },
  'docs/gulp-and-grunt.md#gulp js': {
    files: SRC,
    host: (code, files) => runGulp(5, { ...files, 'gulpfile.js': code }),
    writes: { 'dist/index.html': BUNDLED },
  },
  'docs/inlining.md#inlining sh': { files: under('report', SITE), writes: { 'report.html': /var menu/ } },
  'docs/inlining.md#inlining js': {
    files: under('report', SITE),
    shows: 'files.length, warnings, html',
    prints: /^4 \[\] [^]*var menu/,
  },
  'docs/inlining.md#inlinesourcehtmlorpath-options js': {
    files: { ...SRC, 'src/index.html': script('js/menu.js', 'inline') },
    shows: 'html',
    prints: /<script>var menu=2/,
  },
  'docs/inlining.md#collectcsshtml-options-and-collectcssinfilepath-options js': {
    files: SRC,
    writes: { 'dist/index.html': /"css\/all\.css"/, 'dist/css/all.css': /color/ },
  },
  'docs/maps.md#application-maps sh': {
    files: MAP,
    writes: { 'dist/app.css': /a{color:red}/, 'dist/img/logo.png': /PNG/ },
  },
  'docs/maps.md#ducttape js': {
    files: MAP,
    shows: 'content',
    prints: /^a{color:red}$/m,
    writes: { 'dist/app.js': /console\.log\(2\)/ },
  },
  'docs/markers.md#dialects js': {
    files: under('src', {
      'index.html': page(
        `${block('analytics')}${block('logo')}<!-- build:template:dist -->v<%= version %><!-- /build -->`,
      ),
      'js/stats.js': 'var stats;',
      'img/logo.png': RED,
    }),
    writes: { 'dist/index.html': /js\/stats\.js[^]*img\/logo\.png[^]*v1\.2/ },
  },
  'docs/markers.md#userefhtml-options js': {
    page: PAGE,
    shows: "map.js['js/app.js']",
    prints: /assets: \[ 'js\/menu\.js', 'js\/main\.js' \]/,
  },
  'docs/markers.md#htmlreplace-processhtml-and-edithtml js': {
    page: page(`${block('js')}\n${script('old.js', 'class="app"')}`),
    shows: 'data.scripts, html',
    prints: /^\[ 'old\.js' \] (?![^]*old\.js)[^]*"app\.js"/,
  },
  'docs/migrating-blocks.md#pages-in-subfolders js': {
    files: {
      'in/pages/p.html': block('js l.js', script('a.js')),
      'in/pages/a.js': 'var a;',
      'out/pages/p.html': block('js l.js', script('a.js')),
    },
    host: (code, files) => {
      const body = `grunt.initConfig({\n${code}});\ngrunt.loadNpmTasks('groundup-native');`;
      const Gruntfile = `module.exports = (grunt) => {\n${body}\n};`;
      return runGrunt({ ...files, 'Gruntfile.js': Gruntfile }, { args: ['--verbose', 'useminPrepare', 'usemin'] });
    },
    prints: /out.pages.l\.js/,
    writes: { 'out/pages/p.html': /^<script src="l\.js">/ },
  },
  'docs/migrating.md#plugin-loaders js': gruntLoading('load-grunt-tasks'),
  'docs/migrating.md#plugin-loaders js 2': gruntLoading('matchdep'),
  'docs/migrating.md#plugin-loaders js 3': {
    files: SRC,
    host(code, given) {
      const task = "exports.default = () => gulp.src('src/*.html').pipe($.useref()).pipe(gulp.dest('dist'));";
      const gulpfile = `const gulp = require('gulp');\n${code}${task}`;
      const [files, links] = withLoader('gulp-load-plugins', { ...given, 'gulpfile.js': gulpfile });
      return runGulp(5, files, { links });
    },
    writes: { 'dist/js/app.js': /var menu[^]*document\.title/ },
  },
  'docs/minifying.md#functions js': { shows: 'code', prints: /^function add\(\w,\w\){return \w\+\w}/ },
  'docs/options.md#the-command-line js': {
    files: under('site', { ...SITE, 'index.html': page(script('js/menu.js') + script('js/main.js')), 'a.md': '' }),
    saveAs: 'groundup.config.mjs',
    command: 'groundup build --json',
    prints: /^(?![^]*a\.md)[^]*"js\/menu\.js",\s+"js\/main\.js"/,
  },
  'docs/options.md#server-templates js': {
    files: { 'src/a.twig': script('{{ static }}/a.js'), 'src/static/a.js': 'var a = 1 + 1;' },
    writes: { 'dist/a.twig': /{{ static }}\/a\.js\?v=/, 'dist/static/a.js': /a=1\+1/ },
  },
  'docs/templates.md#templates js': {
    shows: "render({ teas: [{ name: 'Sencha' }] })",
    prints: /^<ul><li>Sencha<\/li><\/ul>$/m,
  },
  'docs/templates.md#pages-in-build js': {
    files: under('src', {
      'index.html': "{{.:'head'}}{{#page.Hello}}",
      'partials/head.html': '<h1>{{title}}</h1>',
      'en.json': '{ "page.Hello": "Welcome" }',
    }),
    writes: { 'dist/index.html': /<h1>Tea<\/h1>Welcome/ },
  },
  'docs/watch.md#watching js': { files: SRC, prints: /^5 files in/, writes: { 'dist/index.html': BUNDLED } },
};

/** The samples that cannot run unattended, and why. */
const NOT_RUN = {
  'README.md#groundup-native sh': 'installs, compiles and runs these tests',
  'docs/options.md#the-command-line sh': 'a synopsis, with placeholders',
  'docs/templates.md#dominion js': 'for a browser: see dominion-browser.test.js',
  'docs/watch.md#watch-and-serve sh': 'runs until it is interrupted: see watch.test.js',
  'docs/watch.md#serving sh': 'starts servers: see serve.test.js',
  'docs/migrating.md#migrating diff': 'a diff: see compat/',
  'docs/migrating-blocks.md diff': 'a diff for each package: see compat/',
  'docs/migrating-composers.md diff': 'a diff for each package: see compat/',
  'docs/migrating-groundup.md diff': 'a diff for each package: see compat/',
  'docs/migrating-inliners.md diff': 'a diff for each package: see compat/',
};

/** The same, for single lines of samples that are run. */
const LINES_NOT_RUN = {
  'npm install --save-dev playwright-core': 'installs',
  'groundup watch app.map.json': 'runs until it is interrupted',
};

testSamples(
  samples.filter(({ file }) => file !== GUIDE),
  { run: RUN, notRun: NOT_RUN, linesNotRun: LINES_NOT_RUN },
);

test('every package path in a diff resolves', () => {
  const added = samples.filter(({ language }) => language === 'diff').flatMap(({ code }) => code.match(/^\+.*/gm));
  const specifiers = added.flatMap((line) => line.match(/groundup-native\/[^']+/g) ?? []);
  assert.ok(specifiers.length > 0);
  for (const specifier of specifiers) assert.ok(fs.existsSync(require.resolve(specifier)), specifier);
});

test('every relative link and anchor resolves', () => {
  const links = pages.flatMap(({ file, links: urls }) => urls.map((url) => ({ file, url })));
  const broken = links.filter(({ file, url }) => {
    if (/^[a-z]+:/.test(url)) return false;
    const [name, anchor] = url.split('#');
    const target = name ? path.posix.join(path.posix.dirname(file), name) : file;
    return !fs.existsSync(path.join(root, target)) || (anchor && !readPage(target).anchors.includes(anchor));
  });
  assert.ok(links.length > 0);
  assert.deepEqual(broken, []);
});

test('docs/errors.md lists the codes that the source has, and no others', () => {
  // A code is the value of `code`, or the first argument of a function that makes a diagnostic. Those that only pass
  // between parts of the core are named constants, and so are not found.
  const givers = [
    /\bcode(?::| =) (?:[^,;\n]*(?: \?\?? |\{ ))?['"]([a-z-]+)['"](?:(?: : | \} else \{ )['"]([a-z-]+)['"])?/g,
    /\b(?:Diagnostic::new|warn|warning|refuse|refusal|skip|keep)\(\s*['"]([a-z-]+)['"],/g,
  ];
  const used = new Set();
  for (const folder of ['src', 'lib']) {
    for (const name of listing(path.join(root, folder)).filter((each) => /\.(rs|m?js)$/.test(each))) {
      const text = fs.readFileSync(path.join(root, folder, name), 'utf8');
      for (const [, ...codes] of givers.flatMap((giver) => [...text.matchAll(giver)])) {
        for (const code of codes.filter(Boolean)) used.add(code);
      }
    }
  }
  const firstCells = readPage('docs/errors.md').text.match(/^\| `[^|]+/gm);
  const documented = firstCells.flatMap((cell) => cell.match(/[a-z-]+/g));
  assert.deepEqual(documented.sort(), [...used].sort());
});
