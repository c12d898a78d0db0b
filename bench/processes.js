'use strict';
// Times whole processes side by side: `node processes.js [WORKLOAD...]`.
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { median, row } = require('./figures.js');
const { parcel } = require('./outside.js');
const { writeForParcel, writeLargePage, writeWorkload } = require('./workload.js');

const ROUNDS = 7;
/** A contender slower than this runs once. */
const SLOW_MS = 3000;
const OURS = 'groundup-native';

/** @type {Record<string, [title: string, write: (folder: string) => void, contenders: string[]]>} */
const workloads = {
  site: [
    '14 pages',
    (folder) => writeWorkload(folder, {}),
    [OURS, 'plain copy', 'native minifiers', 'esbuild', 'Parcel', 'gulp pipeline'],
  ],
  pages: [
    '1,400 pages',
    (folder) => writeWorkload(folder, { copies: 100 }),
    [OURS, 'plain copy', 'native minifiers', 'esbuild'],
  ],
  many: ['14,000 pages', (folder) => writeWorkload(folder, { copies: 1000 }), [OURS, 'plain copy']],
  large: ['One 50 MB page', writeLargePage, [OURS, 'plain copy']],
  inline: ['One page inlined', (folder) => writeWorkload(folder, { inline: true }), ['inlineSource', 'inline-source']],
};

/** @param {(typeof workloads)[string]} workload */
function measure([title, write, contenders]) {
  const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'groundup-bench-'));
  const [source, forParcel] = ['source', 'parcel'].map((name) => path.join(scratch, name));
  /** @type {{ name: string, times: number[], peaks: number[] }[]} */
  const results = contenders.map((name) => ({ name, times: [], peaks: [] }));
  try {
    write(source);
    if (contenders.includes('Parcel')) {
      // Installing it must not be timed.
      parcel();
      writeForParcel(source, forParcel);
    }
    for (let round = 0; round < ROUNDS; round += 1) {
      for (const { name, times, peaks } of results.filter((result) => !(result.times[0] > SLOW_MS))) {
        const from = name === 'Parcel' ? forParcel : source;
        const args = [path.join(__dirname, 'contender.js'), name, from, path.join(scratch, `${name} ${round}`)];
        const start = performance.now();
        peaks.push(Number(execFileSync(process.execPath, args, { encoding: 'utf8' }).split('\n').at(-1)));
        times.push(performance.now() - start);
      }
    }
  } finally {
    fs.rmSync(scratch, { recursive: true, force: true });
  }
  for (const [index, { name, times, peaks }] of results.entries())
    row(index ? '' : title, name, median(times), median(results[0].times), median(peaks));
}

const chosen = process.argv.slice(2);
for (const name of chosen.length ? chosen : Object.keys(workloads)) measure(workloads[name]);
