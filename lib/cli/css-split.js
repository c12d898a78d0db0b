'use strict';
const { usageError } = require('../tools/common/flags.js');
const { count, painterFor, printDiagnostics } = require('../tools/common/terminal.js');

/** @type {import('./main.js').Command} */
module.exports = {
  usage: 'css-split SHEET',
  summary:
    'Splits a stylesheet into files that it then imports. Each line /*==|== some name ====*/ starts one, and the original is kept as SHEET.orig.',
  flags: {},

  async run([sheet, ...surplus], { json }) {
    if (!sheet || surplus.length) throw usageError('css-split takes one stylesheet');
    const result = await require('../native/twins.js').drive(require('../tools/css-split/split.js').splitSheet(sheet));
    if (json) return console.log(JSON.stringify(result, null, 2));
    printDiagnostics('warning', result.warnings);
    const done = `${painterFor(process.stdout)('green', 'Split')} ${sheet} into ${count(result.files, 'file')}:`;
    console.log([done, ...result.files.map((file) => `  ${file}`), `The original is ${result.original}`].join('\n'));
  },
};
