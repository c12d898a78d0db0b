'use strict';
// One page of 1,400 is edited under `watch`, and the rebuild is set beside a full build in the same process.
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { build, watch } = require('../index.js');
const { median, row } = require('./figures.js');
const { writeWorkload } = require('./workload.js');

/** @param {string} scratch */
async function measure(scratch) {
  const source = path.join(scratch, 'source');
  writeWorkload(source, { copies: 100 });
  const full = [];
  for (let round = 0; round < 5; round += 1) {
    const start = performance.now();
    await build({ source, target: path.join(scratch, `full ${round}`) });
    full.push(performance.now() - start);
  }
  const watcher = await watch({ source, target: path.join(scratch, 'watched') });
  const waits = [];
  for (let round = 0; round < 21; round += 1) {
    const start = performance.now();
    fs.appendFileSync(path.join(source, 'index.html'), `<p>${round}</p>`);
    await require('node:events').once(/** @type {any} */ (watcher), 'build');
    waits.push(performance.now() - start);
  }
  await watcher.close();
  row('Watching 1,400 pages', 'a full build', median(full), median(full));
  row('', 'from saving a page to its rebuild', median(waits), median(full));
}

const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'groundup-bench-'));
measure(scratch).finally(() => fs.rmSync(scratch, { recursive: true, force: true }));
