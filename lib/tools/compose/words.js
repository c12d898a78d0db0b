'use strict';
// The grammar of a command line: words, and options among them.
const { misuse } = require('./problems.js');

/**
 * Splits on spaces. Double quotes group, also in the middle of a word.
 * @param {string} line
 */
function splitWords(line) {
  if (line.split('"').length % 2 === 0) throw misuse('a double quote is never closed');
  return (line.match(/(?:"[^"]*"|[^\s"])+/g) ?? []).map((word) => word.replaceAll('"', ''));
}

/** @param {string} word */
const optionIn = (word) => (word.startsWith('-') ? word.replace(/^-+/, '').toLowerCase() : null);

/**
 * @param {string[]} words
 * @param {Record<string, { aliases?: string[], takes?: number }>} known `takes` is the most words that follow one.
 */
function readOptions(words, known) {
  /** @type {Record<string, string[] | undefined>} */
  const options = {};
  /** @type {string[]} */
  const operands = [];
  let [taker, room] = [operands, 0];
  for (const word of words) {
    const written = optionIn(word);
    if (written === null) {
      (room-- > 0 ? taker : operands).push(word);
      continue;
    }
    const name = Object.keys(known).find((key) => key === written || known[key].aliases?.includes(written));
    // The word is not repeated, since it could be a password that was typed in the wrong place.
    if (!name) throw misuse(`unknown option. This command takes ${describeOptions(Object.keys(known))}`);
    [taker, room] = [(options[name] ??= []), known[name].takes ?? 0];
  }
  return { operands, options };
}

/** @param {string[]} names */
const describeOptions = (names) => names.map((name) => `--${name}`).join(', ') || 'none';

module.exports = { optionIn, readOptions, splitWords };
