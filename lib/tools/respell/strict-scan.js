'use strict';
const { BRACKET_DEPTH, exceeded } = require('../common/limits.js');
const { scanCss } = require('../../native/scan.js');
const { GroundupError } = require('../../native/errors.js');

/** @param {import('../../native/scan.js').CssStatement} statement */
const isDoubtful = ({ role, name, items }) =>
  role === 'dangling' ||
  (role === 'open' && name === '}') ||
  (role === 'declaration' && name !== ';' && items.length === 0);

/**
 * Scans a sheet with its statements, and throws if it is malformed. The error comes from the `css` parser, whose
 * message and fields callers know; a sound sheet never loads it.
 * @param {string} css
 * @param {string} [file]
 * @returns {import('../../native/twins.js').Steps<import('../../native/scan.js').CssScan>}
 */
function* scanStrictly(css, file) {
  const scan = yield* scanCss(css, { statements: true });
  if (scan.problem || scan.statements.some(isDoubtful)) {
    try {
      // That package calls a sheet with no name "undefined".
      require('@adobe/css-tools').parse(css, { source: String(file) });
    } catch (error) {
      // It recurses at each bracket, until the stack is full.
      throw error instanceof RangeError ? exceeded('the nesting of brackets', BRACKET_DEPTH, file) : error;
    }
  }
  if (scan.problem) throw new GroundupError({ ...scan.problem, message: 'this is never closed', file });
  return scan;
}

exports.scanStrictly = scanStrictly;
