'use strict';
const { requireText } = require('../../tools/common/validate.js');
const { pageText } = require('../../native/as-written.js');
const { drive, driveSync } = require('../../native/twins.js');
const { carryOut, planFile, planPage } = require('./page.js');

/** @typedef {import('../../../types/compat/glob-html').Options} Options */

/**
 * @param {any[]} args
 * @returns {[Options, (...results: unknown[]) => void]}
 */
function optionsAndCallback(args) {
  const [options, callback] = typeof args[0] === 'function' ? [{}, args[0]] : args;
  if (typeof callback !== 'function') throw new TypeError('the last argument must be a callback');
  return [{ ...options }, callback];
}

/**
 * The callback has no place for an error, so the work is done at once, and a failure is thrown to the caller.
 * @param {string | Uint8Array} html
 * @param {unknown[]} args
 */
function processText(html, ...args) {
  requireText(html);
  const [options, callback] = optionsAndCallback(args);
  const text = typeof html === 'string' ? html : pageText(html);
  process.nextTick(callback, carryOut(driveSync(planPage({ text }, options))));
}

/**
 * @param {string} file
 * @param {unknown[]} args
 */
function processFile(file, ...args) {
  const [options, callback] = optionsAndCallback(args);
  // Outside the promise, so that what the callback throws is an ordinary exception.
  drive(planFile(file, options))
    .then(carryOut)
    .then(
      (html) => process.nextTick(callback, null, html),
      (error) => process.nextTick(callback, error),
    );
}

exports.process = processText;
exports.processFile = processFile;
