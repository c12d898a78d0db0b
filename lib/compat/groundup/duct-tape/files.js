'use strict';
const fs = require('node:fs');
const path = require('node:path');
const { expandGlob, readBytes, writeAtomically } = require('../../../tools/common/files.js');
const { slashed } = require('../../../tools/common/urls.js');
const { planCopies } = require('../../../tools/maps/copies.js');

/**
 * @param {string[]} sources
 * @param {string} target
 */
function copyNow(sources, target) {
  return planCopies(sources, target).map(([from, to]) => {
    writeAtomically(to, readBytes(from));
    const runnable = fs.statSync(from).mode & 0o111;
    if (runnable) fs.chmodSync(to, fs.statSync(to).mode | runnable);
    return to;
  });
}

/** @type {import('../../../../index').DuctTape['files']} */
const files = {
  // Callers count on the copies being there when this returns.
  copy: async (sources, target) => copyNow([sources].flat(), target),
  mapFile: (pattern) => (fs.existsSync(pattern) ? [pattern] : expandGlob(slashed(pattern))),
  addPath: (folder) => void fs.mkdirSync(folder || '.', { recursive: true }),
  addFilePath: (file) => files.addPath(file.endsWith('/') ? file : path.dirname(file)),
  removePath: (name) => fs.rmSync(name, { recursive: true, force: true }),
};

module.exports = { copyNow, files };
