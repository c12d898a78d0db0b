'use strict';
const fs = require('node:fs');
const { asBytes } = require('../api/inline.js');
const { writeAtomically } = require('../tools/common/files.js');
const { GroundupError, failureFrom } = require('../native/errors.js');
const { drive } = require('../native/twins.js');
const { usageError } = require('../tools/common/flags.js');
const { flagsOf, optionsFrom } = require('./option-flags.js');
const { count, formatSize, painterFor, printDiagnostics } = require('../tools/common/terminal.js');

/**
 * @param {string} out
 * @param {string[]} sources
 */
function refuseToOverwrite(out, sources) {
  const real = fs.existsSync(out) && fs.realpathSync(out);
  if (!sources.some((file) => fs.realpathSync(file) === real)) return;
  const message = `${out} is a source of this page, and would be overwritten`;
  throw new GroundupError({ code: 'output-conflict', message, file: out });
}

/** @type {import('./main.js').Command} */
module.exports = {
  usage: 'inline PAGE [--out FILE] [flags]',
  summary: 'Makes one file of a page and all that it loads. It is not minified unless you ask.',
  flags: {
    out: { heading: 'The site', short: 'o', value: 'FILE', help: 'Where to write the page (default: standard output)' },
    ...flagsOf('inline'),
  },

  async run([page, ...surplus], { out, json, strict, timeout, maxBytes, ...values }) {
    if (!page || surplus.length) throw usageError('inline takes one page');
    // A wrong limit is refused before any other value.
    const options = optionsFrom('inline', { timeout, maxBytes, ...values });
    const { bytes, ...result } = await drive(asBytes(page, options));
    if (strict && result.warnings.length) throw failureFrom(result.warnings);
    if (out) {
      refuseToOverwrite(out, result.files);
      writeAtomically(out, bytes);
    }
    if (json) return console.log(JSON.stringify(out ? { ...result, html: undefined } : result, null, 2));
    printDiagnostics('warning', result.warnings);
    if (!out) return void process.stdout.write(bytes);
    const made = `${formatSize(bytes.length)} from ${count(result.files, 'file')}`;
    console.log(`${painterFor(process.stdout)('green', 'Wrote')} ${out}: ${made}`);
  },
};
