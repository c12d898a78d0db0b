'use strict';

// Reading extra certificates can double the time of Node's start, and few users have any.
const { NODE_EXTRA_CA_CERTS: _, ...inherited } = process.env;
/** That of a timed process. Bun is told not to call home. */
const usualEnvironment = { ...inherited, DO_NOT_TRACK: '1', BUN_ENABLE_CRASH_REPORTING: '0' };

const median = (/** @type {number[]} */ numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

/**
 * Prints one row of the table of times.
 * @param {string} workload
 * @param {string} tool
 * @param {number} time In milliseconds.
 * @param {number} base The time that the ratio is taken to.
 * @param {number} [peak] In kilobytes.
 */
function row(workload, tool, time, base, peak) {
  const spelled = time < 20 ? time.toFixed(1) : Math.round(time).toLocaleString('en');
  const ratio = time / base < 0.1 ? (time / base).toFixed(3) : (time / base).toFixed(2);
  console.log(`| ${workload} | ${tool} | ${spelled} ms | ${ratio} | ${peak ? `${Math.round(peak / 1024)} MB` : ''} |`);
}

module.exports = { median, row, usualEnvironment };
