'use strict';
// Gives the example site its photo, which is painted here, and its icon font, which comes from npm.
const fs = require('node:fs');
const path = require('node:path');
const { outside } = require('./outside.js');

const packages = outside({ 'bootstrap-icons': '1.13.1', 'jpeg-js': '0.4.4' });
const [WIDTH, HEIGHT] = [1600, 640];
const MIST = [226, 228, 212];
/** From the farthest: the height of its crest, and its colour. */
const HILLS = [
  { top: 170, colour: [150, 172, 172] },
  { top: 250, colour: [104, 140, 128] },
  { top: 340, colour: [74, 122, 84] },
  { top: 450, colour: [62, 112, 48] },
];

/** @type {(x: number, y: number) => number} From 0 to 1, and always the same. */
const speck = (x, y) => Math.abs((Math.sin(x * 127.1 + y * 311.7) * 43758.5453) % 1);
/** @type {(from: number, to: number, share: number) => number} */
const mix = (from, to, share) => from + (to - from) * share;

/** @type {(x: number, y: number) => number} Specks, blended smoothly. */
function cloud(x, y) {
  const [left, top] = [Math.floor(x), Math.floor(y)];
  const [across, down] = [x - left, y - top].map((part) => part * part * (3 - 2 * part));
  const row = (/** @type {number} */ at) => mix(speck(left, at), speck(left + 1, at), across);
  return mix(row(top), row(top + 1), down);
}

/** @type {(x: number, y: number) => number} From -1 to 1, with detail of several sizes. */
const rough = (x, y) => [1, 2, 4, 8].reduce((sum, step) => sum + (cloud(x * step, y * step) - 0.5) / step, 0);

/** @type {(x: number, y: number) => number[]} Rows of tea bushes on hills in the mist. */
function colourAt(x, y) {
  let colour = [168, 200, 222].map((blue, at) => mix(blue, MIST[at], y / 260) + 22 * rough(x / 320, y / 70));
  for (const [index, hill] of HILLS.entries()) {
    const depth = y - hill.top - 70 * rough(x / 520, index * 9);
    if (depth <= 0) continue;
    const rows = Math.sin(depth / (1 + index * 1.4) + 5 * rough(x / 260, y / 200));
    const light = 1 + index * (0.05 * rows + 0.07 * rough(x / (4 + index * 3), y / (3 + index * 2)));
    const haze = Math.min(depth / (150 + index * 400), 0.7);
    colour = colour.map((behind, at) =>
      mix(behind, mix(hill.colour[at] * light, MIST[at], haze), Math.min(depth / 2, 1)),
    );
  }
  return colour.map((value) => value + 4 * speck(x, y));
}

function photo() {
  const data = new Uint8ClampedArray(WIDTH * HEIGHT * 4);
  for (let at = 0; at < WIDTH * HEIGHT; at += 1) data.set(colourAt(at % WIDTH, Math.floor(at / WIDTH)), at * 4);
  return packages.require('jpeg-js').encode({ width: WIDTH, height: HEIGHT, data }, 92).data;
}

const site = path.join(__dirname, '..', 'examples', 'site');
fs.mkdirSync(path.join(site, 'icons', 'fonts'), { recursive: true });
for (const name of ['bootstrap-icons.css', 'fonts/bootstrap-icons.woff2', 'fonts/bootstrap-icons.woff'])
  fs.copyFileSync(packages.file('bootstrap-icons', 'font', name), path.join(site, 'icons', name));
fs.writeFileSync(path.join(site, 'img', 'hills.jpg'), photo());
