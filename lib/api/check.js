'use strict';
const { FolderBuild, foldersOf } = require('../tools/builds/folder.js');
const { isRecord, rules, validate } = require('../tools/common/validate.js');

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
  if (!isRecord(options)) validate(options, {});
  const { lint, ...rest } = options;
  validate({ lint }, { lint: rules.flag });
  const { findings, notes, used } = await new FolderBuild(rest).check();
  if (!lint) return { findings, notes };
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
