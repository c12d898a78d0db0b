'use strict';
// The report's markup. It has no script, and loads nothing.
const fs = require('node:fs');
const path = require('node:path');
const { formatSize } = require('../common/terminal.js');
const { escapeAttribute, escapeText } = require('../../native/markup.js');
const { treemap } = require('./treemap.js');

/**
 * @typedef {import('./main.js').Bundle} Bundle
 * @typedef {import('./main.js').PageLoad} PageLoad
 * @typedef {import('./treemap.js').Box} Box
 */

const MARK = '<meta name="generator" content="groundup-native report">';
const MAP = { x: 0, y: 0, width: 1100, height: 520 };

/** @type {<T extends { size: number }>(items: T[]) => T[]} */
const largestFirst = (items) => items.filter(({ size }) => size > 0).sort((a, b) => b.size - a.size);
/** @param {number[]} numbers */
const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);
/** @type {(part: number, whole: number) => string} */
const percent = (part, whole) => `${((100 * part) / (whole || 1)).toFixed(2)}%`;

/** @type {(box: Box, holder: Box) => string} */
const placed = ({ x, y, width, height }, holder) =>
  `left:${percent(x, holder.width)};top:${percent(y, holder.height)};width:${percent(width, holder.width)};height:${percent(height, holder.height)}`;

/** @type {(before: number, after: number) => string} */
function change(before, after) {
  const share = Math.round((100 * (after - before)) / (before || 1));
  return `<span class="${share > 0 ? 'worse' : share < 0 ? 'better' : ''}">${share > 0 ? '+' : share < 0 ? '−' : ''}${Math.abs(share)}%</span>`;
}

/** @type {(bundle: Bundle, box: Box) => string} */
function bundleTile({ name, size, sources }, box) {
  const parts = largestFirst(sources);
  const inside = { ...box, x: 0, y: 0 };
  const tiles = treemap(
    parts.map((part) => part.size),
    inside,
  ).map((own, index) => {
    const [label, written] = [parts[index].name, formatSize(parts[index].size)];
    const text = `<b>${escapeText(path.posix.basename(label))}</b> ${written}`;
    return `<li style="${placed(own, inside)}" title="${escapeAttribute(`${label}: ${written} as written`)}"><span>${text}</span></li>`;
  });
  const heading = `<h3>${escapeText(name)} <small>${formatSize(size)}</small></h3>`;
  const kind = /\.css$/i.test(name) ? 'sheet' : 'script';
  return `<li class="${kind}" style="${placed(box, MAP)}" title="${escapeAttribute(`${name}: ${formatSize(size)}`)}">${heading}<ul>${tiles.join('')}</ul></li>`;
}

/** @type {(page: PageLoad, heaviest: number) => string} */
function pageRow({ name, before, after }, heaviest) {
  const bars = [before, after].map(({ bytes }) => `<i style="width:${percent(bytes, heaviest)}"></i>`).join('');
  const cells = [
    formatSize(before.bytes),
    formatSize(after.bytes),
    change(before.bytes, after.bytes),
    before.requests,
    after.requests,
  ];
  return `<tr><th scope="row">${escapeText(name)}</th><td class="bars">${bars}</td>${cells.map((cell) => `<td>${cell}</td>`).join('')}</tr>`;
}

/** @type {(label: string, before: number, after: number, spell: (value: number) => string) => string} */
const figure = (label, before, after, spell) =>
  `<div><dt>${label}</dt><dd><strong>${spell(after)}</strong> from ${spell(before)} ${change(before, after)}</dd></div>`;

/** @type {(site: string, bundles: Bundle[], pages: PageLoad[]) => string} */
function reportPage(site, bundles, pages) {
  const shown = largestFirst(bundles);
  const boxes = treemap(
    shown.map(({ size }) => size),
    MAP,
  );
  const heaviest = pages.reduce((most, { before, after }) => Math.max(most, before.bytes, after.bytes), 0);
  /** @type {(key: 'bytes' | 'requests') => [number, number]} */
  const averages = (key) => [
    sum(pages.map(({ before }) => before[key])) / (pages.length || 1),
    sum(pages.map(({ after }) => after[key])) / (pages.length || 1),
  ];
  const written = sum(bundles.flatMap(({ sources }) => sources.map(({ size }) => size)));
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
${MARK}
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Size report: ${escapeText(site)}</title>
<link rel="icon" href="data:,">
<style>${fs.readFileSync(path.join(__dirname, 'style.css'), 'utf8')}</style>
<h1>Size report <small>${escapeText(site)}</small></h1>
<dl>
${figure('Weight of the average page', ...averages('bytes'), (bytes) => formatSize(Math.round(bytes)))}
${figure('Requests of the average page', ...averages('requests'), (requests) => requests.toFixed(1))}
${figure('All scripts and sheets', written, sum(bundles.map(({ size }) => size)), formatSize)}
</dl>
<h2>Bundles and their sources</h2>
<p>A bundle's area is its built size: <span class="key script">scripts</span> <span class="key sheet">sheets</span>. Its sources share that area by their sizes as written.</p>
<ul class="map">${shown.map((bundle, index) => bundleTile(bundle, boxes[index])).join('\n')}</ul>
<h2>Pages</h2>
<p>Each page with the local files that its tags and imports load, uncompressed. Fonts and backgrounds are not counted.</p>
<table>
<thead><tr><td colspan="2"></td><th colspan="3">Weight</th><th colspan="2">Requests</th></tr>
<tr><th>Page</th><td></td><th>Before</th><th>After</th><th>Change</th><th>Before</th><th>After</th></tr></thead>
<tbody>${pages
    .toSorted((a, b) => b.after.bytes - a.after.bytes)
    .map((page) => pageRow(page, heaviest))
    .join('\n')}</tbody>
</table>
`;
}

module.exports = { MARK, reportPage };
