'use strict';
const { usageError } = require('../tools/common/flags.js');
const { projectFlags, subjectsOf } = require('./project.js');
const { count, painterFor, printDiagnostics, printable } = require('../tools/common/terminal.js');

const MOST_FINDINGS = 100;
const MOST_NOTES = 20;

/** @type {import('./main.js').Command} */
module.exports = {
  usage: 'check [source] [flags]',
  summary:
    'Looks for missing files, wrong letter case, broken code and broken markers. It writes nothing, and takes the flags of build.',
  flags: projectFlags('check'),

  async run(operands, { json, lint, ...values }) {
    const options = await subjectsOf('check', operands, values)[0].load();
    if (typeof options === 'string') throw usageError('check takes a folder, not a map');
    const { findings, notes } = await require('../api/check.js').check({ ...options, lint });
    if (json) console.log(JSON.stringify({ findings, notes }, null, 2));
    else {
      const paint = painterFor(process.stdout);
      for (const { message } of notes.slice(0, MOST_NOTES))
        console.log(`${paint('dim', 'note')} ${printable(message)}`);
      if (notes.length > MOST_NOTES) console.log(`... and ${notes.length - MOST_NOTES} more. --json lists them all.`);
      if (notes.length > 0) console.log();
      printDiagnostics('error', findings, MOST_FINDINGS);
      console.log(
        findings.length ? paint('red', `Found ${count(findings, 'problem')}`) : paint('green', 'Found no problems'),
      );
    }
    return findings.length ? 1 : 0;
  },
};
