'use strict';
const { drive, driveSync } = require('../native/twins.js');
const { isRecord, requireText, rules, validate } = require('../tools/common/validate.js');

/**
 * @typedef {import('../../types/inline-source').InlineSourceOptions} Options
 * @typedef {import('../tools/common/validate.js').Rule} Rule
 */

/** @type {Rule} */
const hooks = {
  expected: 'an array of functions',
  accepts: (value) => Array.isArray(value) && value.every(rules.function.accepts),
};

/** @type {Record<string, Rule>} */
const schema = {
  attribute: { expected: 'a string or false', accepts: (value) => value === false || rules.text.accepts(value) },
  compress: rules.flag,
  fs: {
    expected: 'an object with readFileSync',
    accepts: (value) => isRecord(value) && rules.function.accepts(value.readFileSync),
  },
  handlers: hooks,
  htmlpath: rules.text,
  ignore: rules.texts,
  maxBytes: { expected: 'a number above 0', accepts: (value) => typeof value === 'number' && value > 0 },
  preHandlers: hooks,
  pretty: rules.flag,
  rootpath: rules.text,
  saveRemote: rules.flag,
  svgAsImage: rules.flag,
  swallowErrors: rules.flag,
  // A longer timer fires at once.
  timeout: {
    expected: 'a number of milliseconds from 1 to 2147483647',
    accepts: (value) => typeof value === 'number' && value >= 1 && value < 2 ** 31,
  },
};

/**
 * Refuses wrong options, and leaves out those that are undefined.
 * @param {Options} options
 * @returns {Options}
 */
function checkOptions(options) {
  validate(options, schema);
  return Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
}

/**
 * @param {string | Uint8Array} input
 * @param {Options} options
 * @param {boolean} isSync
 * @returns {import('../native/twins.js').Steps<string>}
 */
function* steps(input, options, isSync) {
  requireText(input);
  const checked = checkOptions(options);
  return yield* require('../tools/tasks/inline-source/run.js').inlineHtmlOrFile(input, checked, {
    isSync,
    limits: checked,
  });
}

/** @type {typeof import('../../types/inline-source').inlineSource} */
const inlineSource = (input, options = {}) => drive(steps(input, options, false));
/** @type {typeof import('../../types/inline-source').inlineSourceSync} */
const inlineSourceSync = (input, options = {}) => driveSync(steps(input, options, true));

module.exports = { checkOptions, inlineSource, inlineSourceSync };
