'use strict';
const { FolderBuild, foldersOf } = require('../tools/builds/folder.js');
const { validateAdded } = require('../tools/options/table.js');

/** @typedef {import('../../index').Diagnostic} Diagnostic */

/** @type {(a: Diagnostic, b: Diagnostic) => number} */
const byPlace = (a, b) =>
  +((a.file ?? '') > (b.file ?? '')) - +((a.file ?? '') < (b.file ?? '')) ||
  Number(a.line) - Number(b.line) ||
  Number(a.column) - Number(b.column);

/**
 * @param {import('../../index').CheckOptions} [options]
 * @returns {Promise<import('../../index').CheckResult>}
 */
async function check(options = {}) {
  const rest = validateAdded('check', options);
  const { findings, notes, used } = await new FolderBuild(rest).check();
  if (!options.lint) return { findings, notes };
  // A file that does not parse has its finding already.
  const broken = findings
    .filter(({ code }) => code === 'syntax')
    .map(({ file }) => require('node:path').resolve(file ?? ''));
  const linted = await require('../tools/lint.js').lint(
    used.filter((file) => !broken.includes(file)),
    foldersOf(rest).source,
  );
  return { findings: [...findings, ...linted.findings].sort(byPlace), notes: [...linted.notes, ...notes] };
}

exports.check = check;
