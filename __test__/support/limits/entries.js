'use strict';
// The public entries. Each runs in the input's folder, and gets the text of the page or of the input itself.
const path = require('node:path');
const { promisify } = require('node:util');
const root = require('groundup-native');
const gulp = require('groundup-native/gulp');
const { vinyl } = require('../hosts.js');

const compat = (name) => require(`groundup-native/compat/${name}`);
const targets = 'chrome 60';
const filename = 'index.html';
const build = (options) => () => root.build({ source: '.', target: '../out', pages: filename, ...options });
const map = (entry) => (_, source) =>
  root.build({ source: '.', target: '../out', entries: { [`b${path.extname(source)}`]: { source, ...entry } } });
const piped = (plugin) => (text, name) =>
  new Promise((resolve, reject) => {
    const file = new (vinyl())({ path: path.resolve(name), contents: Buffer.from(text) });
    plugin().on('error', reject).on('end', resolve).resume().end(file);
  });
const twins = (name, ...args) => ({
  [name]: (text) => root[name](text, ...args),
  [`${name}Sync`]: (text) => root[`${name}Sync`](text, ...args),
});
const edits = { remove: 'div div i', append: { selector: 'body', html: '<p>' } };
const query = { consumerQuery: 'name=body', contributorQuery: 'name=div' };

/** These follow what a page refers to, so they get every type of input. */
const following = {
  build: build({}),
  'build with everything': build({ minify: 'max', targets, bundle: true, dropConsole: true, sourceMaps: true }),
  'build with inline': build({ inline: 'all', images: true, cleanReferences: true }),
  check: () => root.check({ source: '.', pages: filename }),
  ...twins('inline', { filename, inline: 'all' }),
  ...twins('inlineSource'),
  'gulp inline': piped(() => gulp.inline()),
  'gulp inlineSource': piped(() => gulp.inlineSource()),
  'gulp useref': piped(() => gulp.useref()),
  'inline-source': (text) => compat('inline-source').inlineSource(text),
  'inline-html': () => compat('inline-html').file(filename),
  'inline-resource': () => compat('inline-resource').inline({ files: [{ path: filename }], svg: { useSource: true } }),
};

const collecting = {
  ...twins('collectCSS', { minifyCss: true, destDir: '../out' }),
  collectCssInFile: () => root.collectCssInFile(filename, { destFile: '../out/b.html' }),
  collectCssInFileSync: () => root.collectCssInFileSync(filename, { destFile: '../out/b.html' }),
  'gulp collectCSS': piped(() => gulp.collectCSS()),
  uniator: (text) => compat('uniator').collectCSS(text, { destDir: '../out' }),
};

const minifiers = (name, options) => ({
  ...twins(name),
  [`${name} at most`]: (text) => root[name](text, { minify: 'max', targets, ...options }),
  'gulp minify': piped(() => gulp.minify()),
});

const scripts = { ...minifiers('minifyJs', { sourceMaps: true }), map: map({ format: 'iife', minify: true }) };

/** These get the input itself. */
const byType = {
  js: scripts,
  mjs: scripts,
  css: {
    ...minifiers('minifyCss', { sourceMaps: true }),
    map: map({ minify: true }),
    'base64-injector': (text) => compat('base64-injector').injectBase64.fromCSS([], text),
    'node-font2base64': (text) => compat('node-font2base64').injectBase64.fromContent([], text),
  },
  less: { map: map({}) },
  svg: twins('dataUrl'),
  json: {
    map: map({}),
    'build of a map file': (_, name) => root.build(name),
  },
  selector: {
    editHtml: (remove) => root.editHtml('<p><a>', { remove }),
    editHtmlSync: (remove) => root.editHtmlSync('<p><a>', { remove }),
  },
  html: {
    ...minifiers('minifyHtml'),
    'build with layouts': build({ layouts: true }),
    'build with templates': build({ templates: { partials: '.' }, data: { a: true } }),
    map: map({ minify: true }),
    ...twins('useref'),
    ...twins('htmlReplace', { js: 'b.js' }),
    ...twins('processHtml', { filename, recursive: true, process: true }),
    ...twins('editHtml', edits),
    compileTemplate: (text) => root.compileTemplate(text)({ a: true }),
    precompileTemplate: (text) => root.precompileTemplate(text),
    compose: () =>
      root.compose({
        references: [
          { key: 'a', path: 'a.html' },
          { key: 'b', path: filename },
        ],
        mappings: [{ consumer: 'a', contributor: 'b', ...query }],
        output: '../out',
        overwrite: true,
      }),
    'gulp htmlReplace': piped(() => gulp.htmlReplace({ js: 'b.js' })),
    'gulp processHtml': piped(() => gulp.processHtml({ recursive: true })),
    'gulp editHtml': piped(() => gulp.editHtml(edits)),
    'base64-injector': (text) => compat('base64-injector').injectBase64.fromHTML([], text),
    'compile-html': (_, name) => {
      const compiler = new (compat('compile-html'))({ url: '/' });
      compiler.clearCache();
      return compiler.compile(name);
    },
    'glob-html': (_, name) => promisify(compat('glob-html').processFile)(name, { tidy: false, outdir: '../out' }),
    'html-builder': () =>
      compat('html-builder').build({
        paths: { root: process.cwd(), partials: '.', www: '../out' },
        partials: { template: { src: 'a.html', out: 'b.html', mapping: { slot: filename } } },
      }),
    htmlprocessor: (_, name) => new (compat('htmlprocessor'))({ recursive: true }).process(name),
    'useref drop-in': (text) => compat('useref')(text),
    ...Object.fromEntries(
      ['html-replace', 'imagine-64', 'processhtml', 'usemin', 'usemin-extend', 'usemin-reloaded', 'useref'].map(
        (name) => [`gulp-${name}`, piped(() => compat(`gulp-${name}`)())],
      ),
    ),
  },
};

/** The entries for a type of input, each with the name of the file that it is given. */
exports.entriesFor = (type) => {
  const onPage = {
    ...(!['json', 'selector'].includes(type) && following),
    ...(['css', 'html'].includes(type) && collecting),
  };
  return [
    ...Object.entries(byType[type]).map(([name, run]) => ({ name, run, file: `a.${type}` })),
    ...Object.entries(onPage).map(([name, run]) => ({ name, run, file: filename })),
  ];
};
