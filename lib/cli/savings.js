'use strict';
// The tables that end a build.
const { count, formatSize } = require('../tools/common/terminal.js');

/** @typedef {import('../native/jobs').Saving} Saving */

/** @param {string[]} cells */
const rowOf = ([label, ...cells]) => label.padEnd(13) + cells.map((cell, at) => cell.padStart(at ? 11 : 6)).join('');

/** @param {Omit<Saving, 'content'> & { content: string }} saving */
function cellsOf({ content, files, before, after, isEstimate }) {
  const share = (100 * (before - after)) / (before || 1);
  const figures = [formatSize(before), formatSize(after), `${share.toFixed(1).replace(/^-(?=0\.0)/, '')}%`];
  return [content, String(files), ...figures.map((figure) => (isEstimate ? `~${figure}` : figure))];
}

/**
 * @param {Saving[]} savings
 * @param {number} written The count of all outputs.
 * @param {ReturnType<typeof import('../tools/common/terminal.js').painterFor>} paint
 * @returns {string[]}
 */
function savingsTable(savings, written, paint) {
  const [files, before, after] = /** @type {const} */ (['files', 'before', 'after']).map((key) =>
    savings.reduce((sum, saving) => sum + saving[key], 0),
  );
  const total = { content: 'Total', files, before, after, isEstimate: savings.some(({ isEstimate }) => isEstimate) };
  const rest = written - files;
  return [
    paint('dim', rowOf(['Over the wire', 'Files', 'Before', 'After', 'Saved'])),
    ...savings.map((saving) => rowOf(cellsOf(saving))),
    paint('bold', rowOf(cellsOf(total))),
    ...(rest > 0 ? [paint('dim', `Not counted: ${count(rest, 'file')} that no built page loads.`)] : []),
  ];
}

/**
 * @param {import('../native/jobs').Gain[]} gains
 * @param {ReturnType<typeof import('../tools/common/terminal.js').painterFor>} paint
 * @returns {string[]}
 */
function gainsTable(gains, paint) {
  if (gains.length === 0) return [];
  const { MEASURES } = require('../tools/options/optimize.js');
  const row = (/** @type {import('../native/jobs').Gain} */ gain) =>
    `${rowOf(cellsOf({ ...gain, content: gain.part, isEstimate: false }))}  ${paint('dim', MEASURES[gain.part])}`;
  return ['', paint('dim', rowOf(['Optimized', 'Files', 'Before', 'After', 'Saved'])), ...gains.map(row)];
}

module.exports = { gainsTable, savingsTable };
