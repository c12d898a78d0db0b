'use strict';
// The options that the root functions and the gulp plugin accept.
const { isRecord, rules, validate } = require('../../common/validate.js');

/** @typedef {Record<string, import('../../common/validate.js').Rule>} Schema */

/** @type {Schema} */
const forMerging = {
  sourceDir: rules.text,
  cssFile: rules.text,
  include: rules.flag,
  collectStyle: rules.flag,
  skipCssFile: rules.texts,
  minifyCss: { expected: 'true, false or an object', accepts: (value) => rules.flag.accepts(value) || isRecord(value) },
  updateUrl: {
    expected: 'true, false or a function',
    accepts: (value) => rules.flag.accepts(value) || rules.function.accepts(value),
  },
  removeEmptyRef: rules.flag,
  removeEmptyStyle: rules.flag,
  warnNotFound: rules.flag,
  encoding: { expected: 'an encoding that Buffer knows', accepts: Buffer.isEncoding },
};

/** @type {Schema} */
const forText = {
  ...forMerging,
  baseDir: rules.text,
  destDir: rules.text,
  removeSourceFile: rules.flag,
  callback: rules.function,
};

/** @type {Schema} */
const forFile = { ...forText, destFile: rules.text };

/**
 * A valid copy, in which `undefined` means the default.
 * @template {object} T
 * @param {T} options
 * @param {Schema} schema
 */
function checked(options, schema) {
  validate(options, schema);
  return /** @type {T} */ (Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined)));
}

module.exports = { checked, forFile, forMerging, forText };
