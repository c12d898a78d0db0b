'use strict';
// Where the failures of `css`, `html` and `js` go. These are singletons, so the handlers are the process's.
const { Errors } = require('../../../browser/error-kinds.js');

/** @typedef {(error: any) => void} Handler */

/** @type {Handler} */
function printError(error) {
  // The stack of one of `Errors` holds its cause.
  const text = error?.getStackTrace?.() ?? [String(error), error?.frame].filter(Boolean).join('\n');
  console.error(text);
}

/** @type {Record<'css' | 'html' | 'js' | 'missing', Handler>} */
const handlers = { css: printError, html: printError, js: printError, missing: printError };

/**
 * All three report a missing file to the handler that was set last.
 * @param {'css' | 'html' | 'js'} kind
 * @returns {(handler: Handler) => void}
 */
const setterFor = (kind) => (handler) => {
  handlers[kind] = handlers.missing = handler;
};

/**
 * @param {'css' | 'html' | 'js'} kind
 * @param {unknown} error
 */
const report = (kind, error) => void handlers[kind].call(undefined, error);

/** @param {string} file */
const reportMissing = (file) => void handlers.missing.call(undefined, new Errors.NotFound('file', file));

module.exports = { printError, report, reportMissing, setterFor };
