'use strict';
// `npm run bench` prints every figure of docs/performance.md, and `npm run bench -- --write` puts them there.
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { chart } = require('./chart.js');

/** @param {string} text */
function print(text) {
  process.stdout.write(text);
  return text;
}

const machine = `${os.availableParallelism()} cores of ${os.cpus()[0].model}, Node ${process.version}`;
let figures = print(
  `Measured on ${machine}.\n\n| Workload | Tool | Time | Ratio | Peak memory |\n|---|---|---:|---:|---:|\n`,
);
for (const part of ['processes', 'watch', 'templates', 'page-calls', 'calls', 'sizes', 'optimize', 'verify']) {
  figures += print(execFileSync(process.execPath, [path.join(__dirname, `${part}.js`)], { encoding: 'utf8' }));
}

if (process.argv.includes('--write')) {
  const docs = path.join(__dirname, '..', 'docs');
  const page = fs.readFileSync(path.join(docs, 'performance.md'), 'utf8');
  fs.writeFileSync(
    path.join(docs, 'performance.md'),
    `${page.slice(0, page.indexOf('Measured on'))}${figures}\n${page.slice(page.indexOf('## Method'))}`,
  );
  const rows = figures
    .slice(figures.indexOf('| 14 pages'), figures.indexOf('| 1,400 pages'))
    .trim()
    .split('\n')
    .map((line) => line.split('|'));
  const results = rows.map(([, , name, time]) => ({ name: name.trim(), time: parseFloat(time.replaceAll(',', '')) }));
  fs.writeFileSync(
    path.join(docs, 'performance.svg'),
    chart('Building SB Admin 2: 14 pages and 2 MB of scripts and sheets', results),
  );
}
