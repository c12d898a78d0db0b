'use strict';
// Oversized input gives a result or an error that can be caught. The process neither dies nor hangs.
const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { vinyl } = require('../support/hosts.js');
const { casesOf, types } = require('../support/limits/cases.js');
const { folderWith } = require('../support/site.js');

const child = require.resolve('../support/limits/child.js');

/** The outcome of each case. After a death, a new child goes on with the next one. */
function outcomesOf(type, count) {
  const outcomes = [];
  while (outcomes.length < count) {
    const folder = folderWith({ log: '' });
    const { status, signal, stderr } = spawnSync(process.execPath, [child, type, String(outcomes.length), folder], {
      encoding: 'utf8',
      maxBuffer: Infinity,
      stdio: ['ignore', 'ignore', 'pipe'],
    });
    const lines = fs.readFileSync(path.join(folder, 'log'), 'utf8').split('\n').slice(0, -1);
    assert.ok(lines.length > 0, stderr);
    const death = { outcome: 'death', message: `${signal ?? status} ${stderr.slice(-300)}` };
    for (const record of lines.map((line) => JSON.parse(line))) outcomes[record.index] = { ...death, ...record };
  }
  return outcomes;
}

// It may have to be installed, which must not count against a case's time.
vinyl();

for (const type of types) {
  test(`oversized ${type}`, () => {
    const cases = casesOf(type);
    const wrong = outcomesOf(type, cases.length).flatMap(({ outcome, message = '' }, index) => {
      const { name, expected } = cases[index];
      const isRight = expected ? outcome === expected : outcome !== 'death' && outcome !== 'fault';
      return isRight ? [] : [`${name}: ${outcome} ${message}`];
    });
    assert.deepEqual(wrong, []);
  });
}
