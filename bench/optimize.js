'use strict';
// What `optimize` does for real pages, beside jampack where they have photos, and its memory on a large folder of photos.
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { outside } = require('../scripts/outside.js');
const { median, usualEnvironment } = require('./figures.js');
const { firstVisits } = require('./first-visit.js');
const { themes } = require('./themes.js');

const ROUNDS = 5;
const SLOW_MS = 5000;
const ALBUM = { photos: 200, width: 4000, height: 3000 };

const jampack = outside({ '@divriots/jampack': '0.34.1' });
const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'groundup-bench-'));
const fresh = () => fs.mkdtempSync(path.join(scratch, 'run-'));

/** @param {string[]} args Those of Node. */
function timed(args) {
  const [cwd, start] = [fresh(), performance.now()];
  const output = execFileSync(process.execPath, args, { cwd, env: usualEnvironment, encoding: 'utf8', stdio: 'pipe' });
  return { time: performance.now() - start, output };
}

/** @type {(source: string, cache?: string) => { target: string, time: number, peak: number }} */
function ours(source, cache) {
  const target = fresh();
  const program = `const { build } = require(${JSON.stringify(path.join(__dirname, '..'))});
    build(${JSON.stringify({ source, target, cache, optimize: true })})
      .then(() => console.log(process.resourceUsage().maxRSS / 1000));`;
  const { time, output } = timed(['-e', program]);
  return { target, time, peak: Number(output) };
}

/** @param {string} source */
function theirs(source) {
  // It works in place.
  const target = fresh();
  fs.cpSync(source, target, { recursive: true });
  return { target, ...timed([jampack.file('@divriots/jampack', 'dist', 'index.js'), target, '--nocache']) };
}

/** @type {(value: number, unit: string) => string} */
const spell = (value, unit) => `${Math.round(value).toLocaleString('en')} ${unit}`;

/**
 * The result of some runs, and their median time. Slow ones run once.
 * @param {() => { target: string, time: number }} run
 */
function rounds(run) {
  const runs = [run()];
  while (runs.length < ROUNDS && runs[0].time < SLOW_MS) runs.push(run());
  return { target: runs[0].target, time: spell(median(runs.map(({ time }) => time)), 'ms') };
}

/**
 * Prints the rows of a theme. Gives the bytes and the first paint of each page, as shares of its source's.
 * @param {(typeof themes)[number]} theme
 */
async function compare({ name, source, pages, hasPhotos }) {
  const cache = fresh();
  ours(source, cache);
  const rows = [
    { tool: 'the source', target: source, time: '', again: '' },
    { tool: 'groundup-native', ...rounds(() => ours(source)), again: rounds(() => ours(source, cache)).time },
    ...(hasPhotos ? [{ tool: 'jampack', ...rounds(() => theirs(source)), again: '' }] : []),
  ];
  const folders = rows.map(({ target }) => target);
  const shares = [];
  for (const page of pages) {
    const visits = await firstVisits(folders, page);
    const title = pages.length > 1 ? `${name}, ${path.parse(page).name}` : name;
    for (const [at, { tool, time, again }] of rows.entries()) {
      const cells = [at ? '' : title, tool, spell(visits[at].bytes / 1000, 'kB'), spell(visits[at].paint, 'ms')];
      console.log(`| ${[...cells, ...(page === pages[0] ? [time, again] : ['', ''])].join(' | ')} |`);
    }
    shares.push({ bytes: visits[1].bytes / visits[0].bytes, paint: visits[1].paint / visits[0].paint });
  }
  return shares;
}

/** A page of photos as a camera makes them: one of a theme's, enlarged and given grain. */
async function writeAlbum() {
  const [sharp, folder, { photos, width, height }] = [jampack.require('sharp'), fresh(), ALBUM];
  const grain = { create: { width, height, channels: 3, noise: { type: 'gaussian', mean: 128, sigma: 6 } } };
  const photo = await sharp(path.join(themes[2].source, 'assets/img/about-bg.jpg'))
    .resize(width, height)
    .composite([{ input: await sharp(grain).png({ compressionLevel: 0 }).toBuffer(), blend: 'overlay' }])
    .jpeg({ quality: 92 })
    .toBuffer();
  const names = Array.from({ length: photos }, (_, index) => `${index}.jpg`);
  for (const name of names) fs.writeFileSync(path.join(folder, name), photo);
  // Half of them are shown, and become WebP. The others stay JPEG.
  const tags = names.slice(photos / 2).map((name) => `<img src="${name}">`);
  fs.writeFileSync(path.join(folder, 'index.html'), `<!doctype html>${tags.join('')}`);
  return folder;
}

async function main() {
  console.log('\n## optimize\n\n| Page | Tool | First visit | First paint | Building the site | Again, with `cache` |');
  console.log('|---|---|---:|---:|---:|---:|');
  /** @type {{ bytes: number, paint: number }[]} */
  const shares = [];
  for (const theme of themes) shares.push(...(await compare(theme)));
  const mean = (/** @type {'bytes' | 'paint'} */ key) => shares.reduce((sum, one) => sum + one[key], 0) / shares.length;
  const [fewer, sooner] = [1 - mean('bytes'), mean('paint')].map((share) => Math.round(100 * share));
  console.log(`\nOn average, a first visit downloads ${fewer}% fewer bytes, and paints in ${sooner}% of the time.`);
  if (process.argv.includes('--sites')) return;
  const { time, peak } = ours(await writeAlbum());
  console.log(
    `\n${ALBUM.photos} photos of 12 megapixels take ${spell(time / 1000, 's')}, and at most ${spell(peak, 'MB')}.`,
  );
}

main().finally(() => fs.rmSync(scratch, { recursive: true, force: true }));
