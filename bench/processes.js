'use strict';
// Times whole processes side by side: `node processes.js [WORKLOAD...]`.
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { median, row, usualEnvironment } = require('./figures.js');
const { bun, parcel } = require('./outside.js');
const { writeForParcel, writeLargePage, writeWorkload } = require('./workload.js');

const ROUNDS = 11;
/** A contender slower than this runs once. */
const SLOW_MS = 3000;
const [COMMAND, API, MINIFY] = ['groundup build', 'build()', 'tdewolff minify'];
const LIMITS = ['cp -r', 'Node.js, doing nothing'];

/** @type {Record<string, (source: string, target: string) => string[]>} The others are scripts of contender.js. */
const commands = {
  [COMMAND]: (source, target) => [
    process.execPath,
    require.resolve('../bin/groundup.js'),
    'build',
    source,
    '-o',
    target,
  ],
  [MINIFY]: (source, target) => {
    const flags = ['-r', '-s', '--html-keep-end-tags', '--match', '\\.(html|css|js)$'];
    return ['minify', ...flags, '-o', `${target}/`, `${source}/`];
  },
  Bun: (source, target) => {
    const pages = fs.readdirSync(source).flatMap((name) => (name.endsWith('.html') ? `./${name}` : []));
    return [bun(), 'build', ...pages, '--minify', '--splitting', '--packages=external', '--outdir', target];
  },
  [LIMITS[0]]: (source, target) => ['cp', '-r', source, target],
  [LIMITS[1]]: () => [process.execPath, '-e', '0'],
};

/** @type {Record<string, [title: string, write: (folder: string) => void, contenders: string[]]>} */
const workloads = {
  site: [
    '14 pages',
    (folder) => writeWorkload(folder, {}),
    [COMMAND, API, MINIFY, 'Bun', 'native minifiers', 'esbuild', 'Parcel', 'gulp pipeline', ...LIMITS],
  ],
  pages: [
    '1,400 pages',
    (folder) => writeWorkload(folder, { copies: 100 }),
    [COMMAND, API, MINIFY, 'Bun', 'native minifiers', 'esbuild', LIMITS[0]],
  ],
  many: ['14,000 pages', (folder) => writeWorkload(folder, { copies: 1000 }), [COMMAND, API, LIMITS[0]]],
  large: ['One 50 MB page', writeLargePage, [API, LIMITS[0]]],
  inline: ['One page inlined', (folder) => writeWorkload(folder, { inline: true }), ['inlineSource', 'inline-source']],
};

/**
 * The time in milliseconds, and for a script its peak memory in kilobytes.
 * @param {string} name
 * @param {string} source
 * @param {string} target
 */
function run(name, source, target) {
  const script = [process.execPath, path.join(__dirname, 'contender.js'), name, source, target];
  const [program, ...args] = commands[name]?.(source, target) ?? script;
  const stdio = /** @type {const} */ (['ignore', 'pipe', 'pipe']);
  for (const folder of [target, `${target} cache`]) fs.rmSync(folder, { recursive: true, force: true });
  const start = performance.now();
  const output = execFileSync(program, args, { cwd: source, env: usualEnvironment, stdio: [...stdio], maxBuffer: 1e8 });
  const time = performance.now() - start;
  return { time, peak: commands[name] ? 0 : Number(output.toString().split('\n').at(-1)) };
}

/** @param {(typeof workloads)[string]} workload */
function measure([title, write, contenders]) {
  const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'groundup-bench-'));
  const [source, forParcel, target] = ['source', 'parcel', 'target'].map((name) => path.join(scratch, name));
  /** @type {{ name: string, runs: ReturnType<typeof run>[] }[]} */
  const results = contenders.map((name) => ({ name, runs: [] }));
  try {
    write(source);
    if (contenders.includes('Parcel')) {
      // Installing it must not be timed.
      parcel();
      writeForParcel(source, forParcel);
    }
    for (let round = 0; round < ROUNDS; round += 1) {
      for (const { name, runs } of results.filter((result) => !(result.runs[0]?.time > SLOW_MS)))
        runs.push(run(name, name === 'Parcel' ? forParcel : source, target));
    }
  } finally {
    fs.rmSync(scratch, { recursive: true, force: true });
  }
  const times = results.map(({ runs }) => median(runs.map(({ time }) => time)));
  for (const [index, { name, runs }] of results.entries())
    row(index ? '' : title, name, times[index], times[0], median(runs.map(({ peak }) => peak)));
}

function requireMinify() {
  try {
    execFileSync('minify', ['--version'], { stdio: 'ignore' });
  } catch {
    console.error("The benchmark needs tdewolff's minify on PATH. Debian's package is called minify.");
    process.exit(1);
  }
}

const asked = process.argv.slice(2);
const chosen = (asked.length ? asked : Object.keys(workloads)).map((name) => workloads[name]);
if (chosen.some(([, , contenders]) => contenders.includes(MINIFY))) requireMinify();
chosen.forEach(measure);
