'use strict';
// Times whole processes side by side: `npm run bench`, or `npm run bench -- WORKLOAD...`.
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { writeWorkload } = require('./workload.js');

const ROUNDS = 7;
/** A contender slower than this runs once. */
const SLOW_MS = 5000;

/** @type {Record<string, { title: string, shape: { copies?: number, inline?: boolean }, contenders: string[] }>} */
const workloads = {
  site: {
    title: '14 pages',
    shape: {},
    contenders: ['groundup-native', 'native minifiers', 'gulp pipeline', 'plain copy'],
  },
  pages: {
    title: '1,400 pages',
    shape: { copies: 100 },
    contenders: ['groundup-native', 'native minifiers', 'plain copy'],
  },
};

const median = (/** @type {number[]} */ numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

/** @param {(typeof workloads)[string]} workload */
function measure({ title, shape, contenders }) {
  const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'groundup-bench-'));
  const source = path.join(scratch, 'source');
  /** @type {{ name: string, times: number[], peaks: number[] }[]} */
  const results = contenders.map((name) => ({ name, times: [], peaks: [] }));
  try {
    writeWorkload(source, shape);
    for (let round = 0; round < ROUNDS; round += 1) {
      for (const { name, times, peaks } of results.filter((result) => !(result.times[0] > SLOW_MS))) {
        const args = [path.join(__dirname, 'contender.js'), name, source, path.join(scratch, `${name} ${round}`)];
        const start = performance.now();
        peaks.push(Number(execFileSync(process.execPath, args, { encoding: 'utf8' })));
        times.push(performance.now() - start);
      }
    }
  } finally {
    fs.rmSync(scratch, { recursive: true, force: true });
  }
  for (const { name, times, peaks } of results) {
    const ratio = (median(times) / median(results[0].times)).toFixed(2);
    console.log(
      `| ${title} | ${name} | ${Math.round(median(times))} ms | ${ratio} | ${Math.round(median(peaks) / 1024)} MB |`,
    );
  }
}

console.log(`${os.availableParallelism()} cores of ${os.cpus()[0].model}, Node ${process.version}\n`);
console.log('| Workload | Tool | Time | Ratio | Peak memory |\n|---|---|---:|---:|---:|');
const chosen = process.argv.slice(2);
for (const name of Object.keys(workloads).filter((one) => chosen.length === 0 || chosen.includes(one)))
  measure(workloads[name]);
for (const name of ['watch', 'templates'].filter((one) => chosen.length === 0 || chosen.includes(one))) {
  execFileSync(process.execPath, [path.join(__dirname, `${name}.js`)], { stdio: 'inherit' });
}
