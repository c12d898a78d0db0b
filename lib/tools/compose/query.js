'use strict';
// A query names one element: by its tag, and by whole attribute values.
const { attributeOf, select, textOf } = require('../../native/scan.js');
const { misuse } = require('./problems.js');

/** @typedef {{ name?: string, attributes: [name: string, value: string][] }} Query */

/** @param {string[]} words Each `attribute=value`. `name=` gives the tag. */
function parseQuery(words) {
  /** @type {Query} */
  const query = { attributes: [] };
  for (const word of words) {
    const equals = word.indexOf('=');
    if (equals < 1) throw misuse(`"${word}" is no query: write attribute=value, or name=TAG`);
    const [name, value] = [word.slice(0, equals), word.slice(equals + 1)];
    if (name.toLowerCase() !== 'name') query.attributes.push([name, value]);
    else if (query.name || !value) throw misuse('a query takes one name=TAG');
    else query.name = value;
  }
  return query;
}

/** @param {Query} query */
function describeQuery({ name, attributes }) {
  const pairs = name ? [['name', name], ...attributes] : attributes;
  return `( ${pairs.map((pair) => `${pair.join('=')} `).join('')})`;
}

/**
 * @param {string} html
 * @param {Query} query
 * @returns {import('../../native/twins.js').Steps<import('../../native/scan.js').Element[]>}
 */
function* findAll(html, { name, attributes }) {
  return (yield* select(html, '*')).filter((element) => {
    const isImplied = element.tag.start === element.tag.end;
    if (isImplied || (name && element.name !== name.toLowerCase())) return false;
    return attributes.every(([wanted, value]) => {
      const found = attributeOf(element, wanted.toLowerCase());
      return found && (found.value === value || textOf(html, found.valueRange) === value);
    });
  });
}

module.exports = { describeQuery, findAll, parseQuery };
