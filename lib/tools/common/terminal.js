'use strict';
const { asGroundupError, placeOf } = require('../../native/errors.js');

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
 * @param {'error' | 'warning'} severity
 * @param {import('../../../index').Diagnostic[]} diagnostics
 */
function printDiagnostics(severity, diagnostics, most = MOST_DIAGNOSTICS) {
  const paint = painterFor(process.stderr);
  for (const diagnostic of diagnostics.slice(0, most)) {
    const { code, message, frame, hint } = diagnostic;
    const place = printable(placeOf(diagnostic));
    const lines = [
      `${paint(severity === 'error' ? 'red' : 'yellow', severity)} ${printable(message)} ${paint('dim', `[${code}]`)}`,
    ];
    if (place) lines.push(`  ${paint('cyan', place)}`);
    if (frame) lines.push(frame.replace(/^/gm, '  '));
    if (hint && !message.includes(hint)) lines.push(`  ${paint('bold', 'hint:')} ${hint}`);
    console.error(`${lines.join('\n')}\n`);
  }
  const more = diagnostics.length - most;
  if (more > 0) console.error(`... and ${more} more. --json lists them all.\n`);
}

/** @param {unknown} thrown */
function printFailure(thrown) {
  const error = asGroundupError(thrown);
  printDiagnostics('error', error.warnings ?? [error.toJSON()]);
}

/**
 * @param {unknown[]} items
 * @param {string} noun
 */
const count = (items, noun) => `${items.length} ${noun}${items.length === 1 ? '' : 's'}`;

/**
 * @template T
 * @param {import('../../native/crossing.js').Session} progress
 * @param {Promise<T>} work
 */
async function withProgressBar(progress, work) {
  if (!process.stderr.isTTY) return work;
  const start = performance.now();
  let isShown = false;
  const timer = setInterval(() => {
    const { done, total } = progress;
    if (performance.now() - start < PATIENCE_MS || total === 0) return;
    const filled = Math.min(30, Math.round((30 * done) / total));
    process.stderr.write(`\r\x1b[K${'█'.repeat(filled)}${'░'.repeat(30 - filled)} ${done}/${total} files`);
    isShown = true;
  }, 80);
  try {
    return await work;
  } finally {
    clearInterval(timer);
    if (isShown) process.stderr.write('\r\x1b[K');
  }
}

/** @param {number} bytes */
function formatSize(bytes) {
  if (bytes < 1000) return `${bytes} B`;
  return bytes < 1e6 ? `${(bytes / 1e3).toFixed(1)} kB` : `${(bytes / 1e6).toFixed(2)} MB`;
}

module.exports = { count, formatSize, painterFor, printDiagnostics, printFailure, printable, withProgressBar };
