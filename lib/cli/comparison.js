'use strict';
// What `verify` and `build --verify` print.
const path = require('node:path');
const { clearProgressBar, count, painterFor, printable } = require('../tools/common/terminal.js');
const { isRecord } = require('../tools/common/validate.js');

/** @typedef {import('../../index').VerifiedPage} VerifiedPage */

const COLOURS = /** @type {const} */ ({
  same: 'green',
  differs: 'red',
  missing: 'red',
  unproven: 'yellow',
  unstable: 'yellow',
});

/** @param {VerifiedPage} verified */
function printPage({ page, status, differences, steps, like, pictures }) {
  if (like) return;
  const paint = painterFor(process.stdout);
  const shown = status === 'same' ? [] : Object.entries(pictures).filter(([, file]) => file);
  const details = [
    ...steps.map((step, index) => paint('cyan', printable(`${index + 1}. ${step}`))),
    ...differences.map(printable),
    ...shown.map(([side, file]) => paint('dim', printable(`${side}: ${file}`))),
  ];
  clearProgressBar();
  console.log(
    [`${paint(COLOURS[status], status.padEnd(8))} ${printable(page)}`, ...details].join(`\n${' '.repeat(11)}`),
  );
}

/**
 * @param {any} settings The option `verify` of a build. A wrong value is left for the build to refuse.
 * @returns {import('../../index').BuildOptions['verify']}
 */
function withFindingsPrinted(settings) {
  if (settings !== true && !isRecord(settings)) return settings;
  /** @param {VerifiedPage} page */
  const onPage = (page) => (page.status === 'same' || printPage(page), settings.onPage?.(page));
  return { ...settings, onPage };
}

/**
 * @param {import('../../index').VerifyResult} result
 * @returns {string[]}
 */
function tallyOf({ same, pages }) {
  const opened = pages.filter(({ like }) => !like);
  const tally = Object.keys(COLOURS).flatMap((status) => {
    const { length } = opened.filter((page) => page.status === status);
    return length > 0 ? [`${length} ${status === 'differs' ? 'different' : status}`] : [];
  });
  const steps = pages.reduce((sum, { stepsTaken }) => sum + stepsTaken, 0);
  const effort = steps > 0 ? ` in ${count(steps, 'step')}` : '';
  const skipped = pages.filter(({ like }) => like);
  const [folder] = pages.flatMap(({ page, status, pictures: { before } }) =>
    before && status !== 'same' ? [path.join(before, ...page.split('/').fill('..'))] : [],
  );
  const isUnproven = !same && !pages.some(({ status }) => status === 'differs' || status === 'missing');
  return [
    `Compared ${count(opened, 'page')}${effort}: ${tally.join(', ')}`,
    ...(skipped.length > 0 ? [`They stand for ${count(skipped, 'more page')} of the same shape.`] : []),
    ...(isUnproven ? ['Too many pages lack their sheets or scripts. Check base, searchPaths and prefixes.'] : []),
    ...(folder ? [`The pictures are in ${folder}`] : []),
  ];
}

module.exports = { printPage, tallyOf, withFindingsPrinted };
