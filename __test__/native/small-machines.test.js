'use strict';
// Under limits on memory and on processes, a build gives the same site on fewer threads, or says why it cannot.
const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { folderWith, root, script, snapshot } = require('../support/site.js');

// Only Linux counts reserved addresses and threads against these limits.
const onLinux = { skip: process.platform !== 'linux' && 'the limits are those of Linux' };
const modules = Array.from({ length: 12 }, (_, n) => [
  [`src/${n}.html`, script(`${n}.js`, 'type="module"')],
  [`src/${n}.js`, `import { a } from "./shared.js"; a(${n})`],
]);
const site = { ...Object.fromEntries(modules.flat()), 'src/shared.js': 'export const a = console.log' };
const PROGRAM = `const { build, minifyCssSync } = require(${JSON.stringify(root)});
  const tell = (error) => console.log(error.name, error.code, error.message);
  build({ bundle: true }).then(({ warnings }) => console.log('built', warnings.length), (error) => {
    tell(error);
    try { minifyCssSync('') } catch (error) { tell(error) }
  })`;
const REFUSED = /^(GroundupError limit groundup-native cannot start the 2 threads that it needs: .*\n){2}$/;

function run(shell, env, program = PROGRAM) {
  const cwd = folderWith(site);
  const { stdout, stderr } = spawnSync('sh', ['-c', `${shell}\nexec "$0" -e "$1"`, process.execPath, program], {
    cwd,
    encoding: 'utf8',
    env: { ...process.env, RAYON_NUM_THREADS: '16', ...env },
    timeout: 60_000,
  });
  return { said: stdout + stderr, out: fs.existsSync(path.join(cwd, 'dist')) && snapshot(path.join(cwd, 'dist')) };
}

for (const [flag, measure] of [
  ['-v', 'VmSize'],
  ['-d', 'VmData'],
])
  test(`ulimit ${flag}`, onLinux, () => {
    const status = `require(${JSON.stringify(root)}); console.log(require('fs').readFileSync('/proc/self/status', 'utf8'))`;
    const own = Number(new RegExp(`${measure}:\\s*(\\d+)`).exec(run('', {}, status).said)[1]);
    const withRoom = (megabytes) => run(`ulimit ${flag} ${own + megabytes * 1024}`);
    const free = run('');
    assert.equal(free.said, 'built 0\n');
    for (const megabytes of [900, 1100, 1400, 3000]) assert.deepEqual(withRoom(megabytes), free, `${megabytes} MB`);
    assert.match(withRoom(300).said, REFUSED);
  });

// Root is not held to `ulimit -u`, and for others it counts all their processes. This refuses threads in the same way.
const FEW_THREADS = `#include <dlfcn.h>
  #include <errno.h>
  #include <stdlib.h>
  #include <string.h>
  int pthread_create(void *thread, void *attributes, void *start, void *argument) {
    static _Atomic int started;
    Dl_info caller;
    if (dladdr(start, &caller) && strstr(caller.dli_fname, ".node") && ++started > atoi(getenv("THREADS"))) return EAGAIN;
    return ((int (*)(void *, void *, void *, void *))dlsym(RTLD_NEXT, "pthread_create"))(thread, attributes, start, argument);
  }`;

test('few processes', onLinux, () => {
  const cwd = folderWith({ 'few.c': FEW_THREADS });
  assert.equal(
    spawnSync('cc', ['-D_GNU_SOURCE', '-shared', '-fPIC', '-o', 'few.so', 'few.c', '-ldl'], { cwd }).status,
    0,
  );
  const withThreads = (count) => run('', { LD_PRELOAD: path.join(cwd, 'few.so'), THREADS: String(count) });
  const free = run('');
  for (const count of [2, 3, 9, 17, 18]) assert.deepEqual(withThreads(count), free, `${count} threads`);
  for (const count of [0, 1]) assert.match(withThreads(count).said, REFUSED);
});
