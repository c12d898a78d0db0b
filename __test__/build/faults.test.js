'use strict';
// Builds that are killed, starved or disturbed. No file is half-written, no source changes, and the next build is clean.
const assert = require('node:assert/strict');
const { spawn, spawnSync } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { setTimeout: sleep } = require('node:timers/promises');
const { build } = require('groundup-native');
const { block, chooser, folderWith, listing, root, script, snapshot, write } = require('../support/site.js');

/** Set KILLS for a longer run. */
const KILLS = Number(process.env.KILLS ?? 25);

function siteOf(word) {
  const pages = Array.from({ length: 150 }, (_, n) => [
    `${n % 5}/${n}.html`,
    block('js /all.js', script('/a.js')) + `<p>${word} ${n}</p>`.repeat(200),
  ]);
  return { ...Object.fromEntries(pages), 'a.js': `${word}()`, 'large.bin': word.repeat(200_000) };
}

/** A source, a target that holds the build of its earlier state, and both builds. */
async function setUp() {
  const [source, target, fresh] = [folderWith(siteOf('old')), folderWith(), folderWith()];
  await build({ source, target, hash: false });
  write(source, siteOf('now'));
  await build({ source, target: fresh, hash: false });
  const [sources, old, clean] = [source, target, fresh].map((folder) => snapshot(folder));
  const options = { source, target, hash: false };
  const assertRecovers = async () => {
    assert.deepEqual(snapshot(source), sources);
    await build(options);
    assert.deepEqual(snapshot(target), clean);
  };
  return { options, source, target, old, clean, assertRecovers };
}

const program = (options, prelude = '') => `
  const { build, minifyCssSync } = require(${JSON.stringify(root)});
  build({ source: '/no such folder' }).catch(() => {
    ${prelude}; console.log('ready');
    return build(${JSON.stringify(options)});
  }).then(() => console.log('built'), (error) => console.log(error.code));`;

test('a build that is killed at a random moment', async (context) => {
  const { options, target, old, clean, assertRecovers } = await setUp();
  const { below } = chooser(3);
  const outcomes = { untouched: 0, mixed: 0, done: 0 };
  let reach = 40;
  for (let round = 0; round < KILLS; round += 1) {
    write(target, old);
    const child = spawn(process.execPath, ['-e', program(options)]);
    const ended = once(child, 'close');
    await once(child.stdout, 'data');
    await sleep(below(Math.ceil(reach)));
    child.kill('SIGKILL');
    await ended;
    const now = Object.keys(clean).map((name) => [name, fs.readFileSync(path.join(target, name), 'latin1')]);
    for (const [name, text] of now) assert.ok(text === old[name] || text === clean[name], name);
    const renewed = now.filter(([name, text]) => text === clean[name]).length;
    const outcome = renewed === 0 ? 'untouched' : renewed < now.length ? 'mixed' : 'done';
    outcomes[outcome] += 1;
    // The moments follow the length of a build on this machine.
    reach *= { untouched: 1.15, mixed: 1, done: 0.7 }[outcome];
  }
  context.diagnostic(JSON.stringify(outcomes));
  // A stage that was killed before it took its lock is known only by its age.
  await sleep(2100);
  await assertRecovers();
});

const flatSite = (word) =>
  Object.fromEntries(Array.from({ length: 300 }, (_, n) => [`${word}${n}.html`, `<p>${word} ${n}</p>`]));

test('a large site in a new target leaves nothing beside it', async () => {
  const parent = folderWith();
  await build({ source: folderWith(flatSite('a')), target: path.join(parent, 'dist') });
  assert.deepEqual(snapshot(path.join(parent, 'dist')), flatSite('a'));
  assert.deepEqual(fs.readdirSync(parent), ['dist']);
});

test('two large sites that are built into one new target both arrive', async () => {
  const sources = [folderWith(flatSite('a')), folderWith(flatSite('b'))];
  for (let delay = 0; delay < 12; delay += 1) {
    const parent = folderWith();
    const target = path.join(parent, 'dist');
    await Promise.all(sources.map((source, turn) => sleep(turn * delay).then(() => build({ source, target }))));
    assert.deepEqual(snapshot(target), { ...flatSite('a'), ...flatSite('b') });
    assert.deepEqual(fs.readdirSync(parent), ['dist']);
  }
});

test('a stage that was killed beside its target is removed by the next build of that target alone', async () => {
  const stageFor = (name) => ({
    [`.groundup-stage-for-${name}/lock`]: '',
    [`.groundup-stage-for-${name}/new/a.html`]: 'a',
  });
  const parent = folderWith({ ...stageFor('dist'), ...stageFor('other') });
  await build({ source: folderWith({ 'b.html': 'b' }), target: path.join(parent, 'dist') });
  assert.deepEqual(snapshot(parent), { ...stageFor('other'), 'dist/b.html': 'b' });
});

test('a disk that fills up', async () => {
  const { options, target, old, assertRecovers } = await setUp();
  const { stdout } = spawnSync('sh', ['-c', 'ulimit -f 100; exec "$0" -e "$1"', process.execPath, program(options)], {
    encoding: 'utf8',
  });
  assert.deepEqual([stdout, snapshot(target)], ['ready\nio\n', old]);
  await assertRecovers();
});

for (const [what, name, mode] of [
  ['an unreadable source', 'source', 0],
  ['a folder of the target that cannot be written', 'target', 0o555],
]) {
  test(what, async () => {
    const site = await setUp();
    // Permissions do not bind root.
    const isRoot = process.getuid() === 0;
    if (isRoot) spawnSync('chown', ['-R', '65534', site.source, site.target]);
    const locked = path.join(site[name], name === 'source' ? 'large.bin' : '3');
    fs.chmodSync(locked, mode);
    const { stdout } = spawnSync(
      process.execPath,
      ['-e', program(site.options, isRoot ? 'process.setuid(65534)' : '')],
      { encoding: 'utf8' },
    );
    fs.chmodSync(locked, name === 'source' ? 0o644 : 0o755);
    assert.deepEqual([stdout, snapshot(site.target)], ['ready\nio\n', site.old]);
    await site.assertRecovers();
  });
}

test('a source that is deleted in the middle of a build', async () => {
  const { options, source, target, old, clean, assertRecovers } = await setUp();
  for (let delay = 0; delay < 12; delay += 1) {
    write(target, old);
    const running = build(options).then(
      () => 'built',
      (error) => error.code,
    );
    await sleep(delay);
    fs.rmSync(path.join(source, 'large.bin'));
    const outcome = await running;
    const now = snapshot(target);
    // If it went before the files were listed, its old copy is only stale.
    assert.deepEqual(
      now,
      outcome === 'missing-file'
        ? old
        : { ...clean, 'large.bin': now['large.bin'] === old['large.bin'] ? old['large.bin'] : clean['large.bin'] },
      outcome,
    );
    write(source, { 'large.bin': clean['large.bin'] });
  }
  await assertRecovers();
});

test('several builds into one target at once', async () => {
  const { options, clean } = await setUp();
  for (let round = 0; round < 6; round += 1) {
    const target = path.join(folderWith(), 'new', 'dist');
    const child = spawn(process.execPath, ['-e', program({ ...options, target, clean: true })]);
    const ended = once(child, 'close');
    let output = '';
    await once(
      child.stdout.on('data', (chunk) => (output += chunk)),
      'data',
    );
    await Promise.all([ended, build({ ...options, target, clean: true }), build({ ...options, target })]);
    assert.deepEqual([output, snapshot(target)], ['ready\nbuilt\n', clean]);
  }
});

test('clean follows no link, and spares .git', async () => {
  const [source, outside] = [folderWith({ 'index.html': '' }), folderWith({ 'precious.txt': 'x' })];
  const target = folderWith({ '.git/HEAD': 'ref', 'sub/.git/HEAD': 'ref', 'stale/old.txt': '' });
  fs.symlinkSync(outside, path.join(target, 'folder link'));
  fs.symlinkSync(path.join(outside, 'precious.txt'), path.join(target, 'index.html'));
  await build({ source, target, clean: true });
  assert.deepEqual(
    [listing(target), snapshot(outside)],
    [['.git/HEAD', 'index.html', 'sub/.git/HEAD'], { 'precious.txt': 'x' }],
  );
});
