'use strict';
// `optimize` beside jampack on three photo sites, and its memory on a large folder of photos.
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { outside } = require('../scripts/outside.js');
const { median } = require('./figures.js');
const { firstVisits } = require('./first-visit.js');

const THEMES = { agency: '7.0.12', creative: '7.0.7', 'clean-blog': '6.0.9' };
const ROUNDS = 5;
const ALBUM = { photos: 200, width: 4000, height: 3000 };

const themes = outside(
  Object.fromEntries(Object.entries(THEMES).map(([name, version]) => [`startbootstrap-${name}`, version])),
);
const jampack = outside({ '@divriots/jampack': '0.34.1' });
const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'groundup-bench-'));
const fresh = () => fs.mkdtempSync(path.join(scratch, 'run-'));

/** @param {string[]} args Those of Node. */
function timed(args) {
  const [cwd, start] = [fresh(), performance.now()];
  const output = execFileSync(process.execPath, args, { cwd, encoding: 'utf8', stdio: 'pipe' });
  return { time: performance.now() - start, output };
}

/** @type {(source: string, cache?: string) => { target: string, time: number, build: number, peak: number }} */
function ours(source, cache) {
  const target = fresh();
  const program = `const { build } = require(${JSON.stringify(path.join(__dirname, '..'))}), start = performance.now();
    build(${JSON.stringify({ source, target, cache, optimize: true })})
      .then(() => console.log(performance.now() - start, process.resourceUsage().maxRSS / 1000));`;
  const { time, output } = timed(['-e', program]);
  const [build, peak] = output.split(' ').map(Number);
  return { target, time, build, peak };
}

/** @param {string} source */
function theirs(source) {
  // It works in place.
  const target = fresh();
  fs.cpSync(source, target, { recursive: true });
  return { target, ...timed([jampack.file('@divriots/jampack', 'dist', 'index.js'), target, '--nocache']) };
}

/** @type {<T>(run: () => T) => T[]} */
const rounds = (run) => Array.from({ length: ROUNDS }, run);
/** @type {(value: number, unit: string) => string} */
const spell = (value, unit) => `${Math.round(value).toLocaleString('en')} ${unit}`;

/** @param {string} name */
async function compare(name) {
  const source = themes.file(`startbootstrap-${name}`, 'dist');
  const [own, other] = [rounds(() => ours(source)), rounds(() => theirs(source))];
  const [first, second] = [/** @type {number[]} */ ([]), /** @type {number[]} */ ([])];
  for (const cache of rounds(fresh)) for (const times of [first, second]) times.push(ours(source, cache).build);
  const visits = await firstVisits([source, own[0].target, other[0].target]);
  const times = ['', ...[own, other].map((runs) => spell(median(runs.map(({ time }) => time)), 'ms'))];
  const cached = ['', `${spell(median(second), 'ms')} of ${spell(median(first), 'ms')}`, ''];
  for (const [at, tool] of ['the source', 'groundup-native', 'jampack'].entries()) {
    const { loaded, scrolled, paint } = visits[at];
    const cells = [spell(loaded / 1000, 'kB'), spell(scrolled / 1000, 'kB'), spell(paint, 'ms'), times[at], cached[at]];
    console.log(`| ${at ? '' : name} | ${tool} | ${cells.join(' | ')} |`);
  }
}

/** A page of photos as a camera makes them: one of a theme's, enlarged and given grain. */
async function writeAlbum() {
  const [sharp, folder, { photos, width, height }] = [jampack.require('sharp'), fresh(), ALBUM];
  const grain = { create: { width, height, channels: 3, noise: { type: 'gaussian', mean: 128, sigma: 6 } } };
  const photo = await sharp(themes.file('startbootstrap-clean-blog', 'dist/assets/img/about-bg.jpg'))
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
  console.log(
    '\n## optimize\n\n| Site | Tool | First visit | Scrolled through | First paint | Time | Again, with `cache` |',
  );
  console.log('|---|---|---:|---:|---:|---:|---:|');
  for (const name of Object.keys(THEMES)) await compare(name);
  if (process.argv.includes('--sites')) return;
  const { time, peak } = ours(await writeAlbum());
  console.log(
    `\n${ALBUM.photos} photos of 12 megapixels take ${spell(time / 1000, 's')}, and at most ${spell(peak, 'MB')}.`,
  );
}

main().finally(() => fs.rmSync(scratch, { recursive: true, force: true }));
