'use strict';
// How long `verify` takes on SB Admin 2, and how near the report's weights are to those that Chromium measures there.
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { build, verify } = require('../index.js');
const { callAsync } = require('../lib/native/call.js');
const { packageFile } = require('./outside.js');

async function main() {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'groundup-bench-'));
  const site = { source: packageFile('startbootstrap-sb-admin-2'), target: path.join(folder, 'dist') };
  await build(site);
  console.log('\n## verify and the report\n\n| SB Admin 2, 14 pages | Figure |\n|---|---:|');
  for (const interact of [true, false]) {
    const start = performance.now();
    const { pages } = await verify({ ...site, interact, pictures: path.join(folder, 'pictures') });
    const seconds = Math.round((performance.now() - start) / 1000);
    const steps = pages.reduce((sum, { stepsTaken }) => sum + stepsTaken, 0);
    console.log(`| \`verify\`, ${interact ? `in ${steps} steps` : 'with `interact: false`'} | ${seconds} s |`);
    if (interact) continue;
    const loads = await callAsync('weigh', { site: { folder: site.target }, pages: pages.map(({ page }) => page) });
    const errors = pages.flatMap(({ weight }, at) =>
      weight ? Math.abs(loads[at].bytes.reduce((sum, [, size]) => sum + size, 0) / weight.after - 1) : [],
    );
    console.log(
      `| The report's largest error, beside what Chromium requests | ${(100 * Math.max(...errors)).toFixed(1)}% |`,
    );
  }
  fs.rmSync(folder, { recursive: true });
}

main();
