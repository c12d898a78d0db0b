'use strict';
// The variables of templates, which a caller may still have to fetch or compute.
const { GroundupError } = require('../../native/errors.js');
const { rules } = require('./validate.js');

/** @param {unknown} value */
const isData = (value) => (typeof value === 'object' && !Array.isArray(value)) || value === undefined;

/**
 * @param {unknown} data An object, a promise of one, or a function that gives either. Nothing means no variables.
 * @returns {import('../../native/twins.js').Steps<Record<string, any>>}
 */
function* resolveData(data) {
  const resolved = yield typeof data === 'function' ? data() : data;
  if (isData(resolved)) return resolved ?? {};
  throw new GroundupError({ code: 'invalid-option', message: `data must be ${rules.data.expected}` });
}

module.exports = { resolveData };
