'use strict';
// A thousand small calls at once, beside the JavaScript originals; and the longest pause of the event loop in a build.
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { build, inline, minifyCss, useref } = require('../index.js');
const { median, row } = require('./figures.js');
const { requirePeer } = require('./outside.js');
const { writeWorkload } = require('./workload.js');

const CALLS = 1000;
/** A round is so short that one garbage collection can decide it. */
const ROUNDS = 31;

/**
 * The contenders take turns, so that a busy moment of the machine slows them alike.
 * @param {((index: number) => unknown)[]} contenders
 */
async function time(contenders) {
  const times = contenders.map(() => /** @type {number[]} */ ([]));
  for (let round = 0; round < ROUNDS; round += 1) {
    for (const [turn, call] of contenders.entries()) {
      const start = performance.now();
      await Promise.all(Array.from({ length: CALLS }, (_, index) => call(index)));
      times[turn].push(performance.now() - start);
    }
  }
  return times.map(median);
}

/** @param {string} scratch */
async function measure(scratch) {
  const css = (/** @type {number} */ index) =>
    `.a${index} { color: #0000ff; margin: 0px 0.50em }\n.b > p, .c { padding: 1px 2px }\n`.repeat(8);
  const tags = '<script inline src="a.js"></script>\n<script inline src="b.js"></script>';
  const page = (/** @type {number} */ index) =>
    `<!doctype html>\n<title>${index}</title>\n<!-- build:css all.css -->\n<link inline rel="stylesheet" href="a.css">\n<!-- endbuild -->\n${'<p class="text">Some words.</p>\n'.repeat(30)}<!-- build:js all.js -->\n${tags}\n<!-- endbuild -->\n`;
  for (const [name, text] of Object.entries({ 'a.js': 'var a = 1;', 'b.js': 'var b = 2;', 'a.css': css(0) }))
    fs.writeFileSync(path.join(scratch, name), text);
  const [oldUseref, { inlineSource }, CleanCss] = ['useref', 'inline-source', 'clean-css'].map(requirePeer);
  /** @type {[string, (index: number) => unknown, string, (index: number) => unknown][]} */
  const pairs = [
    ['useref', (index) => useref(page(index)), 'useref 1.4', (index) => oldUseref(page(index))],
    [
      'inline',
      (index) => inline(page(index), { source: scratch }),
      'inline-source',
      (index) => inlineSource(page(index), { rootpath: scratch, compress: false }),
    ],
    ['minifyCss', (index) => minifyCss(css(index)), 'clean-css', (index) => new CleanCss().minify(css(index))],
  ];
  for (const [name, own, original, theirs] of pairs) {
    const [ours, other] = await time([own, theirs]);
    row(`1,000 calls of \`${name}\``, 'groundup-native', ours, ours);
    row('', original, other, ours);
  }

  writeWorkload(path.join(scratch, 'source'), { copies: 100 });
  for (const [name, options] of Object.entries({
    '1,400 pages': {},
    'the same with `templates`': { templates: true },
  })) {
    const pauses = require('node:perf_hooks').monitorEventLoopDelay({ resolution: 1 });
    pauses.enable();
    const start = performance.now();
    await build({
      source: path.join(scratch, 'source'),
      target: fs.mkdtempSync(path.join(scratch, 'target')),
      ...options,
    });
    row(`Event loop, ${name}`, 'longest pause', pauses.max / 1e6, performance.now() - start);
  }
}

const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'groundup-bench-'));
measure(scratch).finally(() => fs.rmSync(scratch, { recursive: true, force: true }));
