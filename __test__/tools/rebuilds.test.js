'use strict';
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { build, minifyCss, minifyJsSync } = require('groundup-native');
const {
  RED,
  block,
  built,
  cli,
  folderWith,
  listing,
  root,
  script,
  sheet,
  snapshot,
  write,
} = require('../support/site.js');

const files = {
  'index.html': `${block('js all.js', script('a.js'), script('b.js'))}${sheet('a.css')}${script('bad.js')}`,
  'a.js': 'function first(value) { return value ?? 1 }',
  'b.js': 'let second = first( 2 )',
  'bad.js': 'if (',
  'a.css': 'p { user-select: none; background: url(red.png) }',
  'red.png': RED,
};
const datesIn = (folder) =>
  listing(folder).map((name) => [name, fs.statSync(path.join(folder, name), { bigint: true }).mtimeNs]);

test('a file whose bytes would not change is not written again', async () => {
  const { source, target } = await built(files);
  const before = datesIn(target);
  write(source, { 'bad.js': 'if ((' });
  await build({ source, target });
  assert.deepEqual(
    datesIn(target)
      .filter(([, date], index) => date !== before[index][1])
      .map(([name]) => name),
    ['bad.js', 'index.html'],
  );
});

test('a cache changes no result, whatever state it is in', async () => {
  const source = folderWith(files);
  const cache = path.join(source, 'cache');
  const run = async (options) => {
    const target = folderWith();
    return [
      (await build({ source, target, exclude: options.cache ? [] : 'cache', ...options })).warnings,
      snapshot(target),
    ];
  };
  const assertUnchanged = async (options) => assert.deepEqual(await run({ ...options, cache }), await run(options));
  const variants = [{}, { sourceMaps: true, images: true }, { minify: 'max' }, { targets: 'safari 12' }];
  for (const options of variants) await assertUnchanged(options);

  const stored = datesIn(cache);
  for (const options of variants) await assertUnchanged(options);
  assert.deepEqual(datesIn(cache), stored, 'every entry is a hit');

  const entries = Object.entries(snapshot(cache));
  const spoilers = [
    (text) => text.replace('first', 'worst'),
    (text) => text.slice(0, 9),
    (_, index) => entries.at(index - 1)[1],
  ];
  for (const spoil of spoilers) {
    write(
      cache,
      Object.fromEntries(entries.map(([name, text], index) => [name, Buffer.from(spoil(text, index), 'latin1')])),
    );
    for (const options of variants) await assertUnchanged(options);
  }
  write(source, { 'a.js': 'function first() { return 3 }' });
  await assertUnchanged({});
  assert.deepEqual(await run({ cache: path.join(source, 'a.js'), exclude: 'cache' }), await run({}));
});

test('the output is the same on one thread as on many', () => {
  const [one, many] = ['1', '8'].map((threads) => {
    const target = folderWith();
    const args = [
      'build',
      path.join(root, 'examples', 'site'),
      '--out',
      target,
      '--bundle',
      '--source-maps',
      '--offline',
      '--json',
    ];
    return [cli(args, { env: { ...process.env, RAYON_NUM_THREADS: threads } }).stdout, snapshot(target)];
  });
  assert.ok(Object.keys(one[1]).length > 5);
  assert.deepEqual(one, many);
});

test('each of a thousand calls at once gets its own result or failure', async () => {
  const calls = Array.from({ length: 1000 }, (_, index) =>
    minifyCss(`a { top: ${index + 1}px }`, index % 100 ? {} : { targets: 'nonsense' }),
  );
  for (const [index, { value, reason }] of (await Promise.allSettled(calls)).entries()) {
    assert.equal(value?.code ?? reason.code, index % 100 ? `a{top:${index + 1}px}` : 'invalid-option');
  }
});

test('a function keeps its name wherever a script could read it', () => {
  const body = `function onlyCalled(a) { return a ? onlyCalled(a - 1) : 0 } function passed() {} function Made() {} class Kind {}
    var arrow = () => {}, assigned, { fallback = function () {} } = {}; assigned = function () {};
    return [onlyCalled(2), onlyCalled(3), ...[passed, new Made().constructor, Kind, arrow, assigned, fallback].map((one) => one.name)].join()`;
  const { code } = minifyJsSync(`var result = (function () { ${body} })()`);
  assert.equal(new Function(`${code}; return result`)(), '0,0,passed,Made,Kind,arrow,assigned,fallback');
  assert.doesNotMatch(code, /onlyCalled/);
});
