'use strict';
// Makes the files in browser/ from the entries in lib/browser, with the package's own bundler.
const fs = require('node:fs');
const path = require('node:path');
const { build } = require('../index.js');

const NAMES = ['groundup', 'runtime'];
const FORMATS = /** @type {const} */ ({ mjs: 'es', cjs: 'cjs' });
const source = path.join(__dirname, '..', 'lib', 'browser');
const target = path.join(__dirname, '..', 'browser');

async function bundleBrowser() {
  for (const [extension, format] of Object.entries(FORMATS)) {
    // Only an output whose name ends in `.js` is bundled.
    const entries = Object.fromEntries(NAMES.map((name) => [`${name}.js`, { source: `${name}.mjs`, format }]));
    await build({ source, target, entries });
    for (const name of NAMES) fs.renameSync(path.join(target, `${name}.js`), path.join(target, `${name}.${extension}`));
  }
}

bundleBrowser();
