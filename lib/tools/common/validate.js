'use strict';
// Refuses wrong options by name, before any work is done.
const { GroundupError } = require('../../native/errors.js');

/** @typedef {{ expected: string, accepts: (value: any) => boolean }} Rule */

/** @type {(value: unknown) => value is string} */
const isText = (value) => typeof value === 'string' && value !== '';
/** @type {(value: unknown) => value is Record<string, unknown>} */
const isRecord = (value) => typeof value === 'object' && value !== null && !Array.isArray(value);

/** @satisfies {Record<string, Rule>} */
const rules = {
  flag: { expected: 'true or false', accepts: (value) => typeof value === 'boolean' },
  text: { expected: 'a string', accepts: isText },
  texts: { expected: 'a string or an array of strings', accepts: (value) => [value].flat().every(isText) },
  count: { expected: 'a whole number above 0', accepts: (value) => Number.isSafeInteger(value) && value > 0 },
  function: { expected: 'a function', accepts: (value) => typeof value === 'function' },
  data: {
    expected: 'an object, a promise of one, or a function that gives one',
    accepts: (value) => typeof value === 'function' || value === null || isRecord(value),
  },
  textsByName: {
    expected: 'an object of strings',
    accepts: (value) =>
      isRecord(value) && Object.entries(value).every(([name, text]) => name && typeof text === 'string'),
  },
};

/**
 * @param {string} a
 * @param {string} b
 */
function editDistance(a, b) {
  let row = Array.from({ length: b.length + 1 }, (_, index) => index);
  for (const [i, letter] of [...a].entries()) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j += 1)
      next.push(Math.min(next[j] + 1, row[j + 1] + 1, row[j] + Number(letter !== b[j])));
    row = next;
  }
  return row[b.length];
}

/**
 * @param {string} name
 * @param {string[]} names
 */
function nearest(name, names) {
  const distance = (/** @type {string} */ other) => editDistance(name.toLowerCase().slice(0, 40), other.toLowerCase());
  return names.reduce((best, other) => (distance(other) < distance(best) ? other : best));
}

/** @param {string} message */
const invalid = (message) => new GroundupError({ code: 'invalid-option', message });

/**
 * @param {unknown} options
 * @param {Record<string, Rule>} schema
 * @param {string} [prefix] The path of a nested object.
 */
function validate(options, schema, prefix = '') {
  if (!isRecord(options)) throw invalid('the options must be an object');
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(schema, name)) {
      const hint = `Did you mean "${prefix}${nearest(name, Object.keys(schema))}"?`;
      throw new GroundupError({ code: 'unknown-option', message: `unknown option "${prefix}${name}". ${hint}`, hint });
    }
    if (value !== undefined && !schema[name].accepts(value))
      throw invalid(`${prefix}${name} must be ${schema[name].expected}`);
  }
}

/**
 * @param {unknown} input
 * @returns {asserts input is string | Uint8Array}
 */
function requireText(input) {
  if (typeof input === 'string' || input instanceof Uint8Array) return;
  throw Object.assign(new TypeError('the input must be a string or a Buffer'), { code: 'invalid-input' });
}

module.exports = { isRecord, nearest, requireText, rules, validate };
