'use strict';
const path = require('node:path');
const { usageError } = require('../tools/common/flags.js');
const { optionsFrom } = require('./option-flags.js');
const { projectFlags, subjectsOf } = require('./project.js');
const { count, painterFor, printable } = require('../tools/common/terminal.js');

const COLOURS = /** @type {const} */ ({ same: 'green', differs: 'red', missing: 'red', unstable: 'yellow' });

/** @param {import('../../index').VerifiedPage} verified */
function printPage({ page, status, differences, pictures }) {
  const paint = painterFor(process.stdout);
  const shown = status === 'same' ? [] : Object.entries(pictures).filter(([, file]) => file);
  const details = [
    ...differences.map(printable),
    ...shown.map(([side, file]) => paint('dim', printable(`${side}: ${file}`))),
  ];
  console.log(
    [`${paint(COLOURS[status], status.padEnd(8))} ${printable(page)}`, ...details].join(`\n${' '.repeat(11)}`),
  );
}

/** @param {import('../../index').VerifiedPage[]} pages */
function printSummary(pages) {
  const tally = Object.keys(COLOURS).flatMap((status) => {
    const { length } = pages.filter((page) => page.status === status);
    return length > 0 ? [`${length} ${status === 'differs' ? 'different' : status}`] : [];
  });
  console.log(`\nCompared ${count(pages, 'page')}: ${tally.join(', ')}`);
  const [folder] = pages.flatMap(({ page, pictures: { before } }) =>
    before ? [path.join(before, ...page.split('/').fill('..'))] : [],
  );
  if (folder) console.log(`The pictures are in ${folder}`);
}

/** @type {import('./main.js').Command} */
module.exports = {
  usage: 'verify [source] --out DIR [flags]',
  summary:
    'Opens each page of the source and of the built target in Chromium, and reports what differs. The exit code is 1 if a page differs or is missing.',
  // Here the data serves only the layouts, so it is listed with them.
  flags: projectFlags('verify', { data: 'extras' }),

  async run(operands, { json, timeout, ...values }) {
    const options = await subjectsOf('verify', operands, values)[0].load();
    if (typeof options === 'string' || options.entries || options.ductTape)
      throw usageError('verify compares folders of pages, and takes no map');
    const result = await require('../api/verify.js').verify({
      ...optionsFrom('verify', { timeout }, options),
      ...(!json && { onPage: printPage }),
    });
    if (json) console.log(JSON.stringify(result, null, 2));
    else printSummary(result.pages);
    return result.same ? 0 : 1;
  },
};
