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

/** @type {Contender} A hand-tuned script on oxc, lightningcss and minify-html, which makes each bundle once. */
async function native(source, target) {
  const { importPeer, requirePeer } = require('./outside.js');
  const { minify } = await importPeer('rolldown/utils');
  const [useref, css, html] = ['useref', 'lightningcss', '@minify-html/node'].map(requirePeer);
  await copy(source, target);
  /** @type {(name: string, assets: string[]) => Promise<void>} */
  const bundle = async (name, assets) => {
    const isScript = name.endsWith('.js');
    const code = assets.map((asset) => fs.readFileSync(path.join(source, asset), 'utf8')).join(isScript ? '\n;' : '\n');
    const small = isScript
      ? await minify(name, code)
      : css.transform({ code: Buffer.from(code), minify: true, errorRecovery: true });
    fs.writeFileSync(path.join(target, name), small.code);
  };
  const jobs = new Map();
  for (const page of fs.readdirSync(source).filter((name) => name.endsWith('.html'))) {
    const [text, blocks] = useref(fs.readFileSync(path.join(source, page), 'utf8'));
    for (const [name, { assets }] of Object.values(blocks).flatMap(Object.entries)) {
      if (!jobs.has(name)) jobs.set(name, bundle(name, assets));
    }
    fs.writeFileSync(path.join(target, page), html.minify(Buffer.from(text), {}));
  }
  await Promise.all(jobs.values());
}

/** @type {Record<string, Contender>} */
const contenders = {
  'groundup-native': (source, target) => require('../index.js').build({ source, target }),
  'native minifiers': native,
  'gulp pipeline': gulp,
  'plain copy': copy,
};

const [name, source, target] = process.argv.slice(2);
contenders[name](source, target).then(() => console.log(process.resourceUsage().maxRSS));
