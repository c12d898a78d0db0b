'use strict';
// The report's markup. It has no script, and loads nothing.
const fs = require('node:fs');
const path = require('node:path');
const { formatSize } = require('../common/terminal.js');
const { MEASURES } = require('../options/optimize.js');
const { escapeAttribute, escapeText } = require('../../native/markup.js');
const { treemap } = require('./treemap.js');

/**
 * @typedef {import('./main.js').Bundle} Bundle
 * @typedef {import('./main.js').Load} Load
 * @typedef {import('./main.js').PageLoad} PageLoad
 * @typedef {import('../../../index').Diagnostic} Diagnostic
 * @typedef {import('../../native/jobs').Gain} Gain
 * @typedef {import('./treemap.js').Box} Box
 */

const MARK = '<meta name="generator" content="groundup-native report">';
const MAP = { x: 0, y: 0, width: 1100, height: 520 };
/** @type {import('../../native/jobs').Content[]} */
const CONTENTS = ['Pages', 'Styles', 'Scripts', 'Images', 'Fonts', 'Other'];
const CODE = ['Styles', 'Scripts'];

/** @type {<T extends { size: number }>(items: T[]) => T[]} */
const largestFirst = (items) => items.filter(({ size }) => size > 0).sort((a, b) => b.size - a.size);
/** @param {number[]} numbers */
const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);
/** @type {(part: number, whole: number) => string} */
const percent = (part, whole) => `${((100 * part) / (whole || 1)).toFixed(2)}%`;

/** @param {string} content */
const keyFor = (content) => `<span class="key ${content}">${content}</span>`;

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
  const kind = /\.css$/i.test(name) ? 'styles' : 'scripts';
  return `<li class="${kind}" style="${placed(box, MAP)}" title="${escapeAttribute(`${name}: ${formatSize(size)}`)}">${heading}<ul>${tiles.join('')}</ul></li>`;
}

/** @param {Load} load */
const weightOf = ({ bytes }) => sum(bytes.map(([, size]) => size));

/** @type {(load: Load, heaviest: number) => string} */
function bar({ bytes }, heaviest) {
  const parts = bytes.map(
    ([content, size]) =>
      `<i class="${content.toLowerCase()}" style="width:${percent(size, heaviest)}" title="${content}: ${formatSize(size)}"></i>`,
  );
  return `<div>${parts.join('')}</div>`;
}

/** @type {(page: PageLoad, heaviest: number) => string} */
function pageRow({ name, before, after }, heaviest) {
  const [was, now] = [before, after].map(weightOf);
  const cells = [formatSize(was), formatSize(now), change(was, now), before.requests, after.requests];
  const bars = `<td class="bars">${bar(before, heaviest)}${bar(after, heaviest)}</td>`;
  return `<tr><th scope="row">${escapeText(name)}</th>${bars}${cells.map((cell) => `<td>${cell}</td>`).join('')}</tr>`;
}

/** @param {PageLoad[]} pages */
function pagesSection(pages) {
  const loads = pages.flatMap(({ before, after }) => [before, after]);
  const heaviest = loads.reduce((most, load) => Math.max(most, weightOf(load)), 0);
  const contents = new Set(loads.flatMap(({ bytes }) => bytes.map(([content]) => content)));
  const keys = CONTENTS.filter((content) => contents.has(content)).map((content) => keyFor(content.toLowerCase()));
  const rows = pages.toSorted((a, b) => weightOf(b.after) - weightOf(a.after)).map((page) => pageRow(page, heaviest));
  return `<h2>Pages</h2>
<p>What a first visit downloads on a laptop, with text gzipped, or from its .br twin: ${keys.join(' ')}. The upper bar is the source.
Files of other hosts, and those that only a script asks for, are not counted.</p>
<table>
<thead><tr><td colspan="2"></td><th colspan="3">Weight</th><th colspan="2">Requests</th></tr>
<tr><th>Page</th><td></td><th>Before</th><th>After</th><th>Change</th><th>Before</th><th>After</th></tr></thead>
<tbody>${rows.join('\n')}</tbody>
</table>`;
}

/** @param {Gain[]} gains */
function gainsSection(gains) {
  if (gains.length === 0) return '';
  const rows = gains.map(({ part, files, before, after }) => {
    const cells = [files, formatSize(before), formatSize(after), change(before, after)];
    return `<tr><th scope="row">${part} <small>${MEASURES[part]}</small></th>${cells.map((cell) => `<td>${cell}</td>`).join('')}</tr>`;
  });
  return `<h2>What optimize saved</h2>
<p>Over the whole site, with each file counted once. For firstPaint, the files are the pages.</p>
<table>
<thead><tr><th>Part</th><th>Files</th><th>Before</th><th>After</th><th>Change</th></tr></thead>
<tbody>${rows.join('\n')}</tbody>
</table>
`;
}

/** @param {Bundle[]} bundles */
function bundlesSection(bundles) {
  const shown = largestFirst(bundles);
  const boxes = treemap(
    shown.map(({ size }) => size),
    MAP,
  );
  return `<h2>Bundles and their sources</h2>
<p>A bundle's area is its built size on the disk: ${keyFor('scripts')} ${keyFor('styles')}. Its sources share that area by their sizes as written.</p>
<ul class="map">${shown.map((bundle, index) => bundleTile(bundle, boxes[index])).join('\n')}</ul>`;
}

/** @param {Diagnostic[]} pins */
function pinsSection(pins) {
  if (pins.length === 0) return '<h2>Pins</h2>\n<p>No script, sheet or page is held back by a pin.</p>';
  const items = pins.map(({ message }) => message).sort();
  return `<h2>Pins</h2>
<p>The site knows these files by name or by digest, or has code that cannot be read, so the build leaves their URLs, their bytes or their rules alone. To let it do
more, take the name out of the place that is given.</p>
<ul class="pins">${items.map((message) => `<li>${escapeText(message)}</li>`).join('\n')}</ul>`;
}

/** @type {(label: string, before: number, after: number, spell: (value: number) => string) => string} */
const figure = (label, before, after, spell) =>
  `<div><dt>${label}</dt><dd><strong>${spell(after)}</strong> from ${spell(before)} (${change(before, after)})</dd></div>`;

/** @type {(site: string, findings: { bundles: Bundle[], pages: PageLoad[], pins: Diagnostic[], gains: Gain[] }) => string} */
function reportPage(site, { bundles, pages, pins, gains }) {
  /** @type {(measure: (load: Load) => number) => [number, number]} */
  const averages = (measure) => [
    sum(pages.map(({ before }) => measure(before))) / (pages.length || 1),
    sum(pages.map(({ after }) => measure(after))) / (pages.length || 1),
  ];
  /** @param {Load} load */
  const codeOf = (load) => weightOf({ ...load, bytes: load.bytes.filter(([content]) => CODE.includes(content)) });
  /** @param {number} bytes */
  const rounded = (bytes) => formatSize(Math.round(bytes));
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
${figure('First visit to the average page', ...averages(weightOf), rounded)}
${figure('Its scripts and styles', ...averages(codeOf), rounded)}
${figure('Its requests', ...averages(({ requests }) => requests), (requests) => requests.toFixed(1))}
</dl>
${gainsSection(gains)}${pagesSection(pages)}
${bundlesSection(bundles)}
${pinsSection(pins)}
`;
}

module.exports = { MARK, reportPage };
