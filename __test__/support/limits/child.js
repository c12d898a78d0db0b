'use strict';
// Runs the cases of one input type, from a given one on. It prints each before it starts, so that a death names its case.
const fs = require('node:fs');
const path = require('node:path');
const { Worker } = require('node:worker_threads');
const { write } = require('../site.js');
const { casesOf } = require('./cases.js');

const CASE_MS = 15_000;
const MEMORY_BYTES = 1.5 * 2 ** 30;

// On a thread of its own, because a stuck case blocks this one. Memory counts that of the addon too.
const WATCHDOG = `
  const { workerData: current } = require('node:worker_threads');
  let [seen, since] = [-1, 0];
  setInterval(() => {
    if (Atomics.load(current, 0) !== seen) [seen, since] = [Atomics.load(current, 0), Date.now()];
    if (Date.now() - since > ${CASE_MS} || process.memoryUsage.rss() > ${MEMORY_BYTES}) process.kill(process.pid, 'SIGKILL');
  }, 50);`;

async function main(type, first, folder) {
  const current = new Int32Array(new SharedArrayBuffer(4));
  new Worker(WATCHDOG, { eval: true, workerData: current }).unref();
  const print = (record) => fs.appendFileSync(path.join(folder, 'log'), `${JSON.stringify(record)}\n`);
  let [written, files] = [undefined, {}];
  for (const [index, { input, entry }] of [...casesOf(type).entries()].slice(first)) {
    Atomics.store(current, 0, index);
    print({ index });
    if (input !== written) {
      [written, files] = [input, input.files()];
      const source = path.join(folder, String(index), 'site');
      write(source, files);
      process.chdir(source);
    }
    try {
      await entry.run(files[entry.file], entry.file);
      print({ index, outcome: 'done' });
    } catch (error) {
      const message = String(error?.message);
      const isFault = error?.code === 'internal' || /call stack size|Invalid (string|array) length/.test(message);
      print({ index, outcome: isFault ? 'fault' : (error?.code ?? 'error'), message: message.slice(0, 200) });
    }
  }
}

main(process.argv[2], Number(process.argv[3]), process.argv[4]);
