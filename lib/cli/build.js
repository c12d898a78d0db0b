'use strict';
const { FolderBuild, foldersOf, resultOf } = require('../tools/builds/folder.js');
const { createSession } = require('../native/crossing.js');
const { projectFlags, subjectsOf } = require('./project.js');
const { gainsTable, savingsTable } = require('./savings.js');
const { count, painterFor, printDiagnostics, printable, withProgressBar } = require('../tools/common/terminal.js');

const MOST_NAMED = 10;

/**
 * @param {string} heading
 * @param {string[]} names
 */
function listOf(heading, names) {
  const rest = names.length - MOST_NAMED;
  if (names.length === 0) return [];
  return [
    heading,
    ...names.slice(0, MOST_NAMED).map((name) => `  ${printable(name)}`),
    ...(rest > 0 ? [`  ... and ${rest} more. --json lists them all.`] : []),
    '',
  ];
}

/** @param {import('../../index').BuildResult} result */
function remarksOn({ base, pruned = [], withheld = [], cleaned, verified }) {
  return [
    ...(base ? [`The site is served under ${printable(base)}`] : []),
    ...listOf(`Left out ${count(pruned, 'file')} that nothing leads to:`, pruned),
    ...listOf(`Left out ${count(withheld, 'file')} of keys or settings:`, withheld),
    ...(cleaned ? [`Removed ${count(cleaned, 'stale file')} from the target`] : []),
    ...(verified ? require('./comparison.js').tallyOf(verified) : []),
  ];
}

/**
 * @param {any} input
 * @param {boolean} talks Whether the result is printed as text.
 */
async function buildOne(input, talks) {
  if (typeof input === 'string' || input.entries || input.ductTape) {
    const { buildPlan, readMap } = require('../tools/maps/plan.js');
    const plan = readMap(input);
    const target = require('node:path').relative('.', plan.target) || '.';
    return { ...(await buildPlan(plan, talks)), gains: [], target };
  }
  const session = createSession();
  const verify = talks && input.verify ? require('./comparison.js').withFindingsPrinted(input.verify) : input.verify;
  const build = new FolderBuild({ ...input, verify }, session, talks);
  const outcome = await withProgressBar({ files: session, 'pages compared': build.comparisons }, build.run());
  return { ...outcome, target: foldersOf(input).target };
}

/** @type {import('./main.js').Command} */
module.exports = {
  usage: 'build [source | MAP...] --out DIR [flags]',
  summary:
    'Turns a folder of pages into the same site, smaller, or builds application maps. The source is src if that exists, else the working folder.',
  flags: projectFlags('build'),

  async run(operands, { json, ...values }) {
    const results = [];
    for (const { load } of subjectsOf('build', operands, values)) {
      const input = await load();
      // `performance` takes a millisecond to load.
      const start = process.uptime();
      const { target, savings = [], gains = [], ...outcome } = await buildOne(input, !json);
      const time = Math.round(1000 * (process.uptime() - start));
      const result = resultOf(outcome);
      const { files, warnings, report } = result;
      results.push(result);
      if (json) continue;
      printDiagnostics('warning', warnings);
      const paint = painterFor(process.stdout);
      const warned = warnings.length ? `, with ${count(warnings, 'warning')}` : '';
      const closing = `${paint('green', 'Built')} ${count(files, 'file')} into ${target} in ${time} ms${warned}`;
      console.log(
        [
          ...savingsTable(savings, files.length, paint),
          ...gainsTable(gains, paint),
          '',
          ...remarksOn(result),
          closing,
          ...(report ? [`The report is ${report}`] : []),
        ].join('\n'),
      );
    }
    if (json) console.log(JSON.stringify(results.length === 1 ? results[0] : results, null, 2));
  },
};
