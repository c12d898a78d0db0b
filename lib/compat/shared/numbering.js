'use strict';

/**
 * Numbers a value in order of first use, as a source map does its sources and names.
 * @param {Map<string, number>} table
 * @param {string} value
 */
function numberIn(table, value) {
  if (!table.has(value)) table.set(value, table.size);
  return Number(table.get(value));
}

exports.numberIn = numberIn;
