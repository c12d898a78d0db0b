'use strict';
// The guide's samples run as written, and give what the guide says that they give.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { pathToFileURL } = require('node:url');
const { gunzipSync } = require('node:zlib');
const { outside } = require('../../scripts/outside.js');
const { open } = require('../support/browser.js');
const { runGulp } = require('../support/hosts.js');
const { GUIDE, codeOf, readPage } = require('../support/manual.js');
const { photo } = require('../support/media.js');
const { testSamples, under } = require('../support/samples.js');
const { RED, block, folderWith, listing, page, root, say, script, sheet, snapshot } = require('../support/site.js');

const CSS = 'p { color: #0000ff; }\n.unused { top: 0; }\n';
const ASSETS = { 'css/site.css': CSS, 'js/main.js': 'var answer = 42; // The answer.\n', 'img/tea.jpg': photo(1) };
const pageUnder = (base) =>
  page(`<p>Tea</p><img src="${base}img/tea.jpg">${script(`${base}js/main.js`)}`, sheet(`${base}css/site.css`));

/** Asserts what `--optimize` makes of ASSETS and of the page that links them. */
const optimizedUnder = (base) => ({
  writes: {
    'dist/index.html': new RegExp(`"${base}css/site\\.css\\?v=[^]*${base}img/tea\\.webp[^]*"${base}js/main\\.js\\?v=`),
    'dist/css/site.css': /^p{color:#00f}$/,
    'dist/js/main.js': /^var answer=42;$/,
    'dist/img/tea.webp': /WEBP/,
  },
});

const ONE_PAGE = {
  'index.html': page(`<p>Tea</p><img src="logo.png">${script('main.js')}`, sheet('site.css')),
  'site.css': CSS,
  'logo.png': RED,
  'main.js': `onload = () => { ${say('document.images[0].naturalWidth')} };\nonclick = () => fetch('/api/state');`,
};

/** Asserts that ONE_PAGE works with no file beside it. */
async function assertStandsAlone(html) {
  const url = pathToFileURL(path.join(folderWith({ 'alone.html': html }), 'alone.html')).href;
  const { title, elements, errors } = await open(url, (asked) => asked.startsWith('file:'));
  assert.deepEqual([title, errors], ['[40]', []]);
  assert.match(elements.join('\n'), /^p .* rgb\(0, 0, 255\)/im);
}

const APP = under('app', {
  'index.html': page(block('js js/app.js', script('js/a.js'), script('js/b.js'))),
  'js/a.js': 'var first = 1;',
  'js/b.js': 'var second = 2;',
});

const PHP_LOOP = '<?php foreach ($teas  as  $tea): ?>\n  <li><?= htmlspecialchars($tea) ?></li>\n<?php endforeach ?>';
const PHP_LIBRARY = '<p>   <!-- A view of a library. -->   </p>';
const WORKFLOW = codeOf(`${GUIDE}#github-pages-in-ci yaml`);

/** How each sample is run: see support/samples.js. */
const RUN = {
  [`${GUIDE}#a-hand-written-site sh`]: {
    files: under('site', { ...ASSETS, 'index.html': pageUnder('') }),
    prints: /no problems/,
    ...optimizedUnder(''),
  },
  [`${GUIDE}#hugo sh`]: {
    files: under('public', {
      ...ASSETS,
      'index.html': pageUnder('/'),
      'posts/first/index.html': page('<p>First</p>', sheet('https://example.org/css/full.css')),
      'css/full.css': CSS,
      'index.xml': '<rss version="2.0"></rss>',
    }),
    ...optimizedUnder('/'),
    check({ read }) {
      assert.equal(read('dist/css/full.css'), CSS);
      assert.equal(read('dist/index.xml'), read('public/index.xml'));
    },
  },
  [`${GUIDE}#eleventy sh`]: {
    files: {
      ...ASSETS,
      '_includes/base.njk': pageUnder('/').replace('<p>Tea</p>', '{{ content | safe }}'),
      'index.md': '---\nlayout: base.njk\n---\nTea from *Markdown*',
      'eleventy.config.js': "module.exports = (c) => ['css', 'js', 'img'].forEach((f) => c.addPassthroughCopy(f));",
    },
    tools: { '@11ty/eleventy': () => outside({ '@11ty/eleventy': '3.1.8' }).file('@11ty/eleventy', 'cmd.cjs') },
    ...optimizedUnder('/'),
    check({ read }) {
      assert.equal(read('_site/css/site.css'), CSS);
      assert.match(read('dist/index.html'), /<p>Tea from <em>Markdown/);
    },
  },
  [`${GUIDE}#vite sh`]: {
    files: {
      'index.html': page(`<p>Tea</p><img src="/tea.jpg">${script('/src/main.js', 'type="module"')}`),
      'src/main.js': `import './site.css';\n${say('1 + 1')}`,
      'src/site.css': CSS,
      'public/tea.jpg': photo(1),
    },
    tools: { vite: () => outside({ vite: '7.3.8' }).file('vite', 'bin', 'vite.js') },
    check({ folder, read }) {
      const [entry] = /assets\/index-[\w-]+\.js/.exec(read('staged/index.html'));
      assert.match(read('dist/index.html'), new RegExp(`src="?/${entry}[" >]`));
      assert.match(read(`dist/${entry}`), /document\.title/);
      for (const twin of ['br', 'gz']) assert.ok(fs.existsSync(path.join(folder, 'dist', `${entry}.${twin}`)), twin);
      assert.match(read('dist/index.html'), /\/tea\.webp/);
      assert.ok(read('dist/tea.webp', null).length < photo(1).length);
    },
  },
  [`${GUIDE}#php sh`]: {
    files: under('site', {
      'index.php': `<?php require 'inc/header.php' ?>\n<ul>${PHP_LOOP}</ul>`,
      'inc/header.php': `<head>\n  <!-- A note. -->\n  ${sheet('/css/site.css')}\n</head>`,
      'css/site.css': CSS,
      'vendor/acme/view.php': PHP_LIBRARY,
      '.env': 'COLOUR=red',
      '.user.ini': 'display_errors=0',
    }),
    writes: {
      'dist/inc/header.php': /^<head>\s<link [^>]*"\/css\/site\.css\?v=\w+">/,
      'dist/css/site.css': /^p{color/,
    },
    check({ folder, read }) {
      assert.equal(read('dist/index.php'), read('site/index.php'));
      assert.equal(read('dist/vendor/acme/view.php'), PHP_LIBRARY);
      const names = listing(path.join(folder, 'dist'));
      assert.deepEqual(names, ['css/site.css', 'inc/header.php', 'index.php', 'vendor/acme/view.php']);
    },
  },
  [`${GUIDE}#django sh`]: {
    files: under('web', {
      'templates/base.html': codeOf(`${GUIDE}#django html`),
      'templates/other.html': `{% load static %}${sheet("{% static 'css/other.css' %}")}`,
      'static/css/site.css': CSS,
      'static/css/other.css': CSS,
    }),
    writes: {
      'dist/templates/base.html': /^{% load static %}\s<link [^>]*"{% get_static_prefix %}css\/site\.css\?v=\w+">/,
      'dist/static/css/site.css': /^p{color/,
    },
    check({ read }) {
      assert.equal(read('dist/templates/other.html'), read('web/templates/other.html'));
      assert.equal(read('dist/static/css/other.css'), CSS);
    },
  },
  [`${GUIDE}#for-a-report sh`]: {
    files: under('report', ONE_PAGE),
    writes: { 'report.html': /p{color/ },
    check: ({ read }) => assertStandsAlone(read('report.html')),
  },
  [`${GUIDE}#for-a-device sh`]: {
    files: under('ui', ONE_PAGE),
    check({ read }) {
      const html = gunzipSync(read('dist/index.html.gz', null)).toString();
      assert.match(html, /\.unused{top:0}[^]*fetch\(.\/api\/state.\)/);
      return assertStandsAlone(html);
    },
  },
  [`${GUIDE}#an-old-gulpfile js`]: {
    files: APP,
    host: (code, files) => runGulp(5, { ...files, 'gulpfile.js': code }),
    writes: { 'dist/js/app.js': /var first[^]*var second/ },
    async check({ folder, read }) {
      const old = read('gulpfile.js').replace(/require\('groundup-native.*was (.*)/, '$1;');
      assert.doesNotMatch(old, /groundup/);
      const links = { 'gulp-useref': outside({ 'gulp-useref': '5.0.0' }).file('gulp-useref') };
      const before = await runGulp(4, { ...APP, 'gulpfile.js': old }, { links });
      assert.deepEqual(snapshot(path.join(folder, 'dist')), snapshot(path.join(before.folder, 'dist')));
    },
  },
  [`${GUIDE}#an-old-gulpfile sh`]: {
    files: APP,
    check({ read }) {
      const [bundle] = /js\/app\.[0-9a-f]{10}\.js/.exec(read('dist/index.html'));
      assert.match(read(`dist/${bundle}`), /var first=1[^]*var second=2/);
    },
  },
  // The other steps need GitHub's runners.
  [`${GUIDE}#github-pages-in-ci yaml`]: {
    files: under('site', {
      ...ASSETS,
      'index.html': pageUnder('/tea/'),
      'about/index.html': page('<p>About</p>', sheet('../css/site.css')),
      'outside.html': page('<p>Outside</p>', sheet('/css/other.css')),
    }),
    saveAs: '.github/workflows/pages.yml',
    command: /run: (groundup .*)/.exec(WORKFLOW)[1],
    env: { SITE_URL: 'https://someone.github.io/tea' },
    prints: /served under \/tea\//,
    ...optimizedUnder('/tea/'),
    check({ folder, read }) {
      assert.match(read('dist/about/index.html'), /"\.\.\/css\/site\.css\?v=/);
      assert.match(read('dist/outside.html'), /href="?\/css\/other\.css[">]/);

      const filesOf = (action) =>
        listing(path.join(folder, new RegExp(`actions/${action}@\\w+\\s+with:\\s+path: (.*)`).exec(WORKFLOW)[1]));
      assert.ok(filesOf('cache').length > 0, 'the cached folder is the one that the build fills');
      assert.deepEqual(filesOf('upload-pages-artifact'), [
        'about/index.html',
        'css/site.css',
        'img/tea.jpg',
        'img/tea.webp',
        'index.html',
        'js/main.js',
        'outside.html',
      ]);
      const [, rust] = /^rust-version = "(.*)"/m.exec(fs.readFileSync(path.join(root, 'Cargo.toml'), 'utf8'));
      assert.ok(WORKFLOW.includes(`RUSTUP_TOOLCHAIN: '${rust}'`), `the workflow installs Rust ${rust}`);
    },
  },
};

/** The lines that are not run, and why. */
const LINES_NOT_RUN = {
  hugo: 'needs Hugo, so the test starts from a folder like the one that it writes',
  'php -S localhost:8000 -t dist': 'needs PHP, and runs until it is interrupted',
  'python manage.py collectstatic --noinput': 'needs Python and Django',
};

testSamples(readPage(GUIDE).samples, { run: RUN, linesNotRun: LINES_NOT_RUN });
