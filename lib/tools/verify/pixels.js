'use strict';
const { inflateSync } = require('node:zlib');

/** A smaller step in a channel is the rounding of a colour, or the smoothing of an edge. */
const TOLERANCE = 24;
/** Text is placed to a quarter of a pixel, so a rounded length can change an edge by a quarter of the contrast. */
const EDGE_TOLERANCE = 80;
/** A photo that is encoded again has other grain: single pixels are off, but not the mean of those round them. */
const GRAIN = { most: 96, reach: 3, mostInMean: 20 };
const RGBA = 6;

/** @type {(left: number, up: number, corner: number) => number} */
function paeth(left, up, corner) {
  const toLeft = Math.abs(up - corner);
  const toUp = Math.abs(left - corner);
  const toCorner = Math.abs(left + up - 2 * corner);
  return toLeft <= toUp && toLeft <= toCorner ? left : toUp <= toCorner ? up : corner;
}

/** @type {((left: number, up: number, corner: number) => number)[]} By the number of the PNG filter. */
const PREDICTORS = [() => 0, (left) => left, (_, up) => up, (left, up) => (left + up) >> 1, paeth];

/** @param {Buffer} png One of Chromium's screenshots: 8-bit RGB or RGBA, not interlaced. */
function decode(png) {
  const [width, height, channels] = [png.readUInt32BE(16), png.readUInt32BE(20), png[25] === RGBA ? 4 : 3];
  const chunks = [];
  for (let at = 8; at < png.length; at += png.readUInt32BE(at) + 12)
    if (png.toString('latin1', at + 4, at + 8) === 'IDAT')
      chunks.push(png.subarray(at + 8, at + 8 + png.readUInt32BE(at)));
  const data = inflateSync(Buffer.concat(chunks));
  const stride = width * channels + 1;
  const rows = [];
  for (let y = 0, above = new Uint8Array(stride); y < height; y += 1) {
    const predict = PREDICTORS[data[y * stride]];
    const row = new Uint8Array(data.subarray(y * stride + 1, (y + 1) * stride));
    for (let i = 0; i < row.length; i += 1)
      row[i] += i < channels ? predict(0, above[i], 0) : predict(row[i - channels], above[i], above[i - channels]);
    rows.push((above = row));
  }
  return { width, channels, rows };
}

/** @typedef {ReturnType<typeof decode>} Picture */

/** @type {(a: Picture, ax: number, b: Picture, bx: number, y: number) => number} In the channel where it is largest. */
function stepBetween(a, ax, b, bx, y) {
  let step = 0;
  for (let channel = 0; channel < 3; channel += 1)
    step = Math.max(step, Math.abs(a.rows[y][ax * a.channels + channel] - b.rows[y][bx * b.channels + channel]));
  return step;
}

/** @type {(picture: Picture, x: number, y: number) => number} With the pixels to its left and right. */
function contrastAt(picture, x, y) {
  const [left, right] = [Math.max(x - 1, 0), Math.min(x + 1, picture.width - 1)];
  const step = (/** @type {number} */ from, /** @type {number} */ to) => stepBetween(picture, from, picture, to, y);
  return Math.max(step(left, x), step(x, right), step(left, right));
}

/** @type {(a: Picture, b: Picture, x: number, y: number) => number} In the channel where it is largest. */
function stepInMean(a, b, x, y) {
  const [sums, width] = [[0, 0, 0], Math.min(a.width, b.width)];
  let count = 0;
  for (let row = Math.max(y - GRAIN.reach, 0); row <= y + GRAIN.reach && a.rows[row] && b.rows[row]; row += 1) {
    for (let at = Math.max(x - GRAIN.reach, 0); at <= x + GRAIN.reach && at < width; at += 1, count += 1) {
      for (const channel of sums.keys())
        sums[channel] += a.rows[row][at * a.channels + channel] - b.rows[row][at * b.channels + channel];
    }
  }
  return Math.max(...sums.map(Math.abs)) / count;
}

/**
 * @param {Buffer} before
 * @param {Buffer} after
 * @param {boolean} [hasNewPhotos]
 * @returns {{ count: number, top: number }} How many pixels differ where the two overlap, and the first such row.
 */
function changedPixels(before, after, hasNewPhotos) {
  const changed = { count: 0, top: 0 };
  if (before.equals(after)) return changed;
  const [a, b] = [decode(before), decode(after)];
  for (let y = 0; y < Math.min(a.rows.length, b.rows.length); y += 1) {
    for (let x = 0; x < Math.min(a.width, b.width); x += 1) {
      const step = stepBetween(a, x, b, x, y);
      if (step <= TOLERANCE) continue;
      if (hasNewPhotos && step <= GRAIN.most && stepInMean(a, b, x, y) <= GRAIN.mostInMean) continue;
      const isEdge = step <= EDGE_TOLERANCE && 2 * step <= Math.min(contrastAt(a, x, y), contrastAt(b, x, y));
      if (!isEdge && changed.count++ === 0) changed.top = y;
    }
  }
  return changed;
}

exports.changedPixels = changedPixels;
