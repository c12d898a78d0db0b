'use strict';
// One timed process: `node contender.js NAME SOURCE TARGET`. It prints its peak memory in kilobytes.
const fs = require('node:fs');
const path = require('node:path');

/** @typedef {(source: string, target: string) => Promise<any>} Contender */

/** @type {Contender} */
const copy = async (source, target) => fs.cpSync(source, target, { recursive: true });

/** @type {Contender} The usual gulpfile: useref, terser, clean-css and htmlmin. */
async function gulp(source, target) {
  const { requirePeer } = require('./outside.js');
  const [{ src, dest }, when] = [requirePeer('gulp'), requirePeer('gulp-if')];
  await copy(source, target);
  await require('node:stream/promises').pipeline([
    src('**/*.html', { cwd: source }),
    requirePeer('gulp-useref')(),
    when('*.js', requirePeer('gulp-terser')()),
    when('*.css', requirePeer('gulp-clean-css')()),
    when('*.html', requirePeer('gulp-htmlmin')({ collapseWhitespace: true, removeComments: true })),
    dest(target),
  ]);
}

/**
 * A hand-tuned script, which makes each bundle once and all side by side.
 * @param {string} source
 * @param {string} target
 * @param {(name: string, code: string) => Promise<string | Uint8Array>} minifyBundle
 * @param {(page: string) => string | Uint8Array} minifyPage
 */
async function withBundles(source, target, minifyBundle, minifyPage) {
  const useref = require('./outside.js').requirePeer('useref');
  await copy(source, target);
  /** @type {(name: string, assets: string[]) => Promise<void>} */
  const bundle = async (name, assets) => {
    const code = assets
      .map((asset) => fs.readFileSync(path.join(source, asset), 'utf8'))
      .join(name.endsWith('.js') ? '\n;' : '\n');
    fs.writeFileSync(path.join(target, name), await minifyBundle(name, code));
  };
  const jobs = new Map();
  for (const page of fs.readdirSync(source).filter((name) => name.endsWith('.html'))) {
    const [text, blocks] = useref(fs.readFileSync(path.join(source, page), 'utf8'));
    for (const [name, { assets }] of Object.values(blocks).flatMap(Object.entries)) {
      if (!jobs.has(name)) jobs.set(name, bundle(name, assets));
    }
    fs.writeFileSync(path.join(target, page), minifyPage(text));
  }
  await Promise.all(jobs.values());
}

/** @type {Contender} oxc, lightningcss and minify-html. */
async function native(source, target) {
  const { importPeer, requirePeer } = require('./outside.js');
  const { minify } = await importPeer('rolldown/utils');
  const [css, html] = ['lightningcss', '@minify-html/node'].map(requirePeer);
  /** @type {(name: string, code: string) => Promise<string | Uint8Array>} */
  const minifyBundle = async (name, code) =>
    (name.endsWith('.js')
      ? await minify(name, code)
      : css.transform({ code: Buffer.from(code), minify: true, errorRecovery: true })
    ).code;
  await withBundles(source, target, minifyBundle, (page) => html.minify(Buffer.from(page), {}));
}

/** @type {Contender} It reads no pages, so it minifies and joins the bundles and leaves the pages as useref gives them. */
async function esbuild(source, target) {
  const { requirePeer } = require('./outside.js');
  const { transform } = requirePeer('esbuild');
  await withBundles(
    source,
    target,
    async (name, code) => (await transform(code, { minify: true, loader: path.extname(name).slice(1) })).code,
    (page) => page,
  );
}

/** @type {Contender} It follows the tags, and knows no blocks. */
async function parcel(source, target) {
  const peer = require('./outside.js').parcel();
  const bundler = new (peer.require('@parcel/core').Parcel)({
    entries: path.join(source, '*.html'),
    defaultConfig: peer.require.resolve('@parcel/config-default'),
    mode: 'production',
    shouldDisableCache: true,
    shouldAutoInstall: false,
    cacheDir: `${target} cache`,
    defaultTargetOptions: { distDir: target, sourceMaps: false },
  });
  await bundler.run();
}

/** @type {(load: () => { inlineSource: Function }) => Contender} */
const inlining = (load) => async (source, target) =>
  fs.writeFileSync(target, await load().inlineSource(path.join(source, 'index.html'), { rootpath: source }));

/** @type {Record<string, Contender>} */
const contenders = {
  'build()': (source, target) => require('../index.js').build({ source, target }),
  'native minifiers': native,
  esbuild,
  Parcel: parcel,
  'gulp pipeline': gulp,
  inlineSource: inlining(() => require('../index.js')),
  'inline-source': inlining(() => require('./outside.js').requirePeer('inline-source')),
};

const [name, source, target] = process.argv.slice(2);
contenders[name](source, target).then(() => {
  fs.writeSync(1, `\n${process.resourceUsage().maxRSS}`);
  process.exit();
});
