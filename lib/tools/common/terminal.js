'use strict';
const { asGroundupError, placeOf } = require('../../native/errors.js');

/** @typedef {import('../../../index').Diagnostic} Diagnostic */

const CODES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, cyan: 36 };
const MOST_DIAGNOSTICS = 20;
/** A build shorter than this shows no progress bar. */
const PATIENCE_MS = 300;

/**
 * @param {NodeJS.WriteStream} stream
 * @returns {(style: keyof CODES, text: string) => string}
 */
function painterFor(stream) {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  const hasColour = !NO_COLOR && (FORCE_COLOR ? FORCE_COLOR !== '0' : stream.isTTY && TERM !== 'dumb');
  return (style, text) => (hasColour ? `\x1b[${CODES[style]}m${text}\x1b[0m` : text);
}

/**
 * File names and messages quote the site, and must not steer the terminal.
 * @param {string} text
 */
const printable = (text) => text.replace(/[^\P{Cc}\n]/gu, ' ');

/**
 * Those about one missing file go together, however each page spells its URL.
 * @param {Diagnostic[]} diagnostics
 */
function bySubject(diagnostics) {
  /** @type {Map<unknown, Diagnostic[]>} */
  const groups = new Map();
  for (const one of diagnostics) {
    const subject = (one.code === 'missing-file' && / \(tried (.*)\)$/s.exec(one.message)?.[1]) || one;
    const group = groups.get(subject) ?? [];
    groups.set(subject, group);
    group.push(one);
  }
  return [...groups.values()];
}

/**
 * @param {'error' | 'warning'} severity
 * @param {Diagnostic[]} diagnostics
 */
function printDiagnostics(severity, diagnostics, most = MOST_DIAGNOSTICS) {
  const paint = painterFor(process.stderr);
  const groups = bySubject(diagnostics);
  for (const group of groups.slice(0, most)) {
    const [diagnostic] = group;
    const { code, message, frame, hint } = diagnostic;
    const place = printable(placeOf(diagnostic));
    const lines = [
      `${paint(severity === 'error' ? 'red' : 'yellow', severity)} ${printable(message)} ${paint('dim', `[${code}]`)}`,
    ];
    if (place) lines.push(`  ${paint('cyan', place)}`);
    if (frame) lines.push(frame.replace(/^/gm, '  '));
    const files = [...new Set(group.map(({ file }) => file))];
    if (group.length > 1) lines.push(`  It is named ${group.length} times, in ${count(files, 'file')}.`);
    if (hint && !message.includes(hint)) lines.push(`  ${paint('bold', 'hint:')} ${hint}`);
    console.error(`${lines.join('\n')}\n`);
  }
  const more = groups.length - most;
  if (more > 0) console.error(`... and ${more} more. --json lists them all.\n`);
}

/** @param {unknown} thrown */
function printFailure(thrown) {
  const error = asGroundupError(thrown);
  printDiagnostics('error', error.warnings ?? [error.toJSON()]);
}

/**
 * @param {unknown[] | number} items Or how many there are.
 * @param {string} noun
 */
function count(items, noun) {
  const amount = typeof items === 'number' ? items : items.length;
  return `${amount} ${noun}${amount === 1 ? '' : 's'}`;
}

let showsBar = false;

/** For before anything is printed while a progress bar may show. The bar comes back by itself. */
function clearProgressBar() {
  if (showsBar) process.stderr.write('\r\x1b[K');
  showsBar = false;
}

/**
 * @template T
 * @param {Record<string, { done: number, total: number }>} counts By what they count. The last that has begun shows.
 * @param {Promise<T>} work
 */
async function withProgressBar(counts, work) {
  if (!process.stderr.isTTY) return work;
  const start = Date.now();
  const timer = setInterval(() => {
    const begun = Object.entries(counts).findLast(([, { total }]) => total > 0);
    if (Date.now() - start < PATIENCE_MS || !begun) return;
    const [unit, { done, total }] = begun;
    const filled = Math.min(30, Math.round((30 * done) / total));
    process.stderr.write(`\r\x1b[K${'█'.repeat(filled)}${'░'.repeat(30 - filled)} ${done}/${total} ${unit}`);
    showsBar = true;
  }, 80);
  try {
    return await work;
  } finally {
    clearInterval(timer);
    clearProgressBar();
  }
}

/** @param {number} bytes */
function formatSize(bytes) {
  if (bytes < 1000) return `${bytes} B`;
  return bytes < 1e6 ? `${(bytes / 1e3).toFixed(1)} kB` : `${(bytes / 1e6).toFixed(2)} MB`;
}

module.exports = {
  clearProgressBar,
  count,
  formatSize,
  painterFor,
  printDiagnostics,
  printFailure,
  printable,
  withProgressBar,
};
