'use strict';
// The README and the pages of docs/, as samples, anchors and links.
const fs = require('node:fs');
const path = require('node:path');
const { root } = require('./site.js');

/** The anchor that GitHub gives a heading. */
const anchorOf = (heading) =>
  heading
    .toLowerCase()
    .replace(/[^\p{L}\p{N}_ -]/gu, '')
    .replaceAll(' ', '-');

/** A sample is named by its place and language, as `docs/maps.md#ducttape js`, and a repeat gets a number. */
function readPage(file) {
  const text = fs.readFileSync(path.join(root, file), 'utf8').replaceAll('\r\n', '\n');
  const [anchors, samples, links] = [[], [], []];
  const parts = /^ *```(?<language>\w*).*\n(?<code>[^]*?)^ *```$|^#+ (?<heading>.+)$|^.+$/gm;
  for (const { 0: line, groups } of text.matchAll(parts)) {
    if (groups.code !== undefined) {
      const place = `${file}#${anchors.at(-1)} ${groups.language}`;
      const earlier = samples.filter((sample) => sample.place === place).length;
      samples.push({ ...groups, file, place, name: earlier ? `${place} ${earlier + 1}` : place });
      continue;
    }
    if (groups.heading) {
      const first = anchorOf(groups.heading);
      let anchor = first;
      for (let count = 1; anchors.includes(anchor); count++) anchor = `${first}-${count}`;
      anchors.push(anchor);
    }
    for (const [, url] of line.replace(/`[^`]*`/g, '').matchAll(/\]\(([^)\s]+)/g)) links.push(url);
  }
  return { file, text, anchors, samples, links };
}

const docs = fs.readdirSync(path.join(root, 'docs')).filter((name) => name.endsWith('.md'));
const pages = ['README.md', ...docs.map((name) => `docs/${name}`)].map(readPage);
const samples = pages.flatMap((page) => page.samples);
const codeOf = (name) => samples.find((sample) => sample.name === name).code;

module.exports = { GUIDE: 'docs/guide.md', codeOf, pages, readPage, samples };
