'use strict';
// The addon as a guest of Node, each time in a process of its own.
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { build, inlineSource, useref, userefSync } = require('groundup-native');
const { projectWith, runNode } = require('../support/hosts.js');
const { block, folderWith, script } = require('../support/site.js');

const site = { 'src/index.html': script('m.js', 'type="module"'), 'src/m.js': 'import "./n.js"', 'src/n.js': 'n()' };
const run = (program, flags = []) =>
  runNode([...flags, 'main.js'], { cwd: projectWith({ ...site, 'main.js': program }) });

test('it loads in one worker after another, also when they are ended in the middle of a job', async () => {
  const program = `
    const { Worker, isMainThread, parentPort, workerData } = require('worker_threads');
    const { once } = require('events');
    if (isMainThread) (async () => {
      for (let round = 0; round < 8; round += 1) {
        const worker = new Worker(__filename, { workerData: round });
        process.stdout.write(...(await once(worker, 'message')));
        await (round % 2 ? worker.terminate() : once(worker, 'exit'));
      }
    })();
    else {
      const { build, minifyJs, minifyCssSync } = require('groundup-native');
      build({ bundle: true }).then(() => {
        for (let count = 0; count < 100; count += 1) minifyJs('f(function (a) { return a + 1 });'.repeat(200));
        parentPort.postMessage(minifyCssSync('a { top: ' + workerData + ' }').code);
      });
    }`;
  assert.deepEqual(await run(program), {
    status: 0,
    output: Array.from({ length: 8 }, (_, round) => `a{top:${round}}`).join(''),
  });
});

test('it outlives a worker that has made only Sync calls', async () => {
  const program = `
    const { Worker, isMainThread } = require('worker_threads');
    if (isMainThread) (async () => {
      for (let round = 0; round < 8; round += 1) await require('events').once(new Worker(__filename), 'exit');
      console.log(require('groundup-native').minifyCssSync('a { top: 0 }').code);
    })();
    else require('groundup-native').minifyJsSync('f()');`;
  assert.deepEqual(await run(program), { status: 0, output: 'a{top:0}\n' });
});

test('the process waits for a job, and ends when there is none', async () => {
  const program = `require('groundup-native').build({ bundle: true }).then(({ files }) => console.log(files.length))`;
  assert.deepEqual(await run(program), { status: 0, output: '4\n' });
});

test('process.exit() in the middle of a job is clean', async () => {
  const program = `const { minifyJs } = require('groundup-native');
    for (let count = 0; count < 50; count += 1) minifyJs('f(function (a) { return a + 1 });'.repeat(9000));
    setTimeout(() => process.exit(7), 30);`;
  assert.deepEqual(await run(program), { status: 7, output: '' });
});

test("a hook's own exception comes back as it is", async () => {
  const own = new RangeError('mine');
  const fail = () => {
    throw own;
  };
  const isOwn = (error) => error === own;
  const source = folderWith({ 'a.js': '', 'index.html': '<!-- build:template -->x<!-- /build -->' });
  await assert.rejects(useref(block('js a.js', script('b.js')), { transformTargetPath: fail }), isOwn);
  assert.throws(() => userefSync(block('own a.js'), { own: fail }), isOwn);
  await assert.rejects(inlineSource(script('a.js', 'inline'), { rootpath: source, handlers: [fail] }), isOwn);
  await assert.rejects(build({ source, target: folderWith(), data: fail }), isOwn);
});

test('memory does not grow over 10,000 calls', async () => {
  const program = `
    const { inline, minifyCssSync, minifyHtml, minifyJs, useref } = require('groundup-native');
    const text = (n) => '<style>a { top: ' + n + 'px }</style><script>f(' + n + ')</script>' + '<p class="a">  text </p>'.repeat(400);
    async function calls(count) {
      for (let n = 0; n < count; n += 5) {
        minifyCssSync(text(n));
        await Promise.all([minifyHtml(text(n)), minifyJs(text(n)), useref(text(n)), inline(text(n) + '<img inline src=no>').catch(() => {})]);
      }
      gc();
      return process.memoryUsage().rss;
    }
    calls(5000).then(async (before) => console.log(Math.round(((await calls(10000)) - before) / 1e6)));`;
  const { output } = await run(program, ['--expose-gc', '--max-semi-space-size=1']);
  // To keep each input would be 100 MB.
  assert.ok(Number(output) < 20, `it grew by ${output} MB`);
});
