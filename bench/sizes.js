'use strict';
// Gzipped sizes of well-known libraries, beside the best of terser, esbuild and lightningcss. `--totals` leaves out
// the single files.
const fs = require('node:fs');
const { gzipSync } = require('node:zlib');
const { minifyCssSync, minifyJsSync } = require('../index.js');
const { outside } = require('../scripts/outside.js');
const { packageFile, requirePeer } = require('./outside.js');

const more = outside({ bootstrap: '5.3.3', lodash: '4.17.21', moment: '2.30.1', 'admin-lte': '2.3.11' });
const theme = (/** @type {string} */ name) => packageFile('startbootstrap-sb-admin-2', name);
const FILES = [
  ...[
    'jquery/jquery.js',
    'bootstrap/js/bootstrap.bundle.js',
    'chart.js/Chart.js',
    'datatables/jquery.dataTables.js',
  ].map((name) => theme(`vendor/${name}`)),
  more.file('lodash/lodash.js'),
  more.file('moment/moment.js'),
  theme('css/sb-admin-2.css'),
  theme('vendor/fontawesome-free/css/all.css'),
  more.file('bootstrap/dist/css/bootstrap.css'),
  more.file('admin-lte/dist/css/AdminLTE.css'),
];

const size = (/** @type {string | Uint8Array} */ code) => gzipSync(code, { level: 9 }).length;

/** @type {(text: string, isScript: boolean) => Record<string, number>} */
function peers(text, isScript) {
  const esbuild = size(
    requirePeer('esbuild').transformSync(text, { minify: true, loader: isScript ? 'js' : 'css' }).code,
  );
  if (isScript) return { esbuild, terser: size(requirePeer('terser').minify_sync(text).code) };
  return {
    esbuild,
    lightningcss: size(
      requirePeer('lightningcss').transform({ code: Buffer.from(text), minify: true, errorRecovery: true }).code,
    ),
  };
}

console.log("\n## Minified size\n\n| Files | The best other minifier | Default | `'max'` |\n|---|---:|---:|---:|");
const totals = { Scripts: [0, 0, 0], Sheets: [0, 0, 0] };
/** @type {(name: string, sizes: number[]) => void} */
function print(name, [best, ...own]) {
  const shares = own.map((one) => `${one < best ? '' : '+'}${((100 * (one - best)) / best).toFixed(1)}%`);
  console.log(`| ${name} | ${(best / 1000).toFixed(1)} kB | ${shares.join(' | ')} |`);
}
for (const file of FILES) {
  const [text, isScript] = [fs.readFileSync(file, 'utf8'), file.endsWith('.js')];
  const [[peer, best]] = Object.entries(peers(text, isScript)).sort((a, b) => a[1] - b[1]);
  const own = /** @type {const} */ ([true, 'max']).map((minify) =>
    size((isScript ? minifyJsSync : minifyCssSync)(text, { minify }).code),
  );
  [best, ...own].forEach((one, index) => (totals[isScript ? 'Scripts' : 'Sheets'][index] += one));
  if (!process.argv.includes('--totals')) print(`${require('node:path').basename(file)} (${peer})`, [best, ...own]);
}
for (const [kind, sizes] of Object.entries(totals)) print(kind, sizes);
