'use strict';
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { assertLooksSame, visit } = require('../support/browser.js');
const { projectWith, runGrunt, runGulp, runNode } = require('../support/hosts.js');
const { cli, folderWith, listing, root } = require('../support/site.js');

const examples = path.join(root, 'examples');
const names = listing(examples).filter((name) => !name.startsWith('dist/'));
const files = Object.fromEntries(names.map((name) => [name, fs.readFileSync(path.join(examples, name))]));

async function runScript() {
  const folder = projectWith(files);
  return { folder, ...(await runNode(['build.js'], { cwd: folder })) };
}

for (const [name, run] of Object.entries({
  gulpfile: () => runGulp(5, files),
  Gruntfile: () => runGrunt(files),
  script: runScript,
})) {
  test(`the example ${name} builds the same site, with fewer requests`, async () => {
    const { status, output, folder } = await run();
    assert.equal(status, 0, output);
    const [was, now] = await Promise.all([visit(path.join(folder, 'site')), visit(path.join(folder, 'dist'))]);
    assertLooksSame(now, was);
    assert.ok(now.requests.length < was.requests.length);
  });
}

test("the README's first command saves most of the example site's bytes, and the site stays the same", () => {
  const { status, stdout, stderr } = cli(['build', path.join(examples, 'site'), '--optimize', '--verify'], {
    cwd: folderWith(),
  });
  assert.deepEqual([status, stderr], [0, ''], stdout);
  assert.match(stdout, /^Total .* [6-9]\d\.\d%$/m);
});

test('a failed build fails the Grunt task, with its place', async () => {
  const { status, output } = await runGrunt({ ...files, 'site/bad.html': '\n<!-- build:js a.js -->' });
  assert.notEqual(status, 0);
  assert.match(output, /site\/bad\.html:2:1: this block is not closed/);
});
