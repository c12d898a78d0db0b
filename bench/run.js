'use strict';
// `npm run bench` prints the figures of docs/performance.md, and then those of single calls. With `-- --write` it puts
// the former into that page, and draws the two pictures.
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { chart } = require('./chart.js');
const { summaryPicture } = require('./summary.js');

const TIMES = '| Workload | Tool | Time | Ratio | Peak memory |\n|---|---|---:|---:|---:|\n';

/** @param {string} text */
function print(text) {
  process.stdout.write(text);
  return text;
}

/** @param {string[]} command A script of this folder, and its arguments. */
const part = (...command) => print(execFileSync(process.execPath, command, { cwd: __dirname, encoding: 'utf8' }));

/** @param {string} figures */
function write(figures) {
  const inDocs = (/** @type {string} */ name) => path.join(__dirname, '..', 'docs', name);
  const page = fs.readFileSync(inDocs('performance.md'), 'utf8');
  const [start, end] = [page.slice(0, page.indexOf('Measured on')), page.slice(page.indexOf('## Method'))];
  fs.writeFileSync(inDocs('performance.md'), `${start}${figures}\n${end}`);
  const rows = figures.slice(figures.indexOf('| 1,400 pages'), figures.indexOf('| 14,000 pages')).trim().split('\n');
  const results = rows
    .map((line) => line.split('|'))
    .map(([, , name, time]) => ({ name: name.trim(), time: parseFloat(time.replaceAll(',', '')) }));
  fs.writeFileSync(inDocs('performance.svg'), chart('Building 1,400 pages, with their scripts and sheets', results));
  fs.writeFileSync(inDocs('summary.svg'), summaryPicture());
}

const figures = [
  print(`Measured on ${os.availableParallelism()} cores of ${os.cpus()[0].model}, Node ${process.version}.\n`),
  part('optimize.js'),
  print(`\n## Build time\n\n![Build times for 1,400 pages](performance.svg)\n\n${TIMES}`),
  part('processes.js'),
  part('watch.js'),
  part('sizes.js', '--totals'),
  part('verify.js'),
].join('');
if (process.argv.includes('--write')) write(figures);

print(`\n## Single calls\n\n${TIMES}`);
for (const script of ['templates.js', 'page-calls.js', 'calls.js']) part(script);
