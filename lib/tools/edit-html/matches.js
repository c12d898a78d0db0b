'use strict';
// The core's selectors, with jQuery's attribute tests, and its positions at their end.
const { select } = require('../../native/scan.js');

/** @typedef {import('../../native/scan.js').Element} Element */

const POSITION = /(?<!\\):(?:(first|last|even|odd)|(eq|nth|lt|gt)\(\s*([+-]?\d+)\s*\))$/i;

/** Escapes and strings are matched too, so that a bracket in one starts nothing. */
const ATTRIBUTE_TEST =
  /\\.|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|\[\s*((?:\\.|[\w-])+)\s*([!~|^$*]?)=\s*("(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|(?:\\.|[^\s"'\]\\])*)(\s*[is])?\s*\]/gis;

/** @type {Record<string, (index: number, given: number, count: number) => boolean>} */
const TESTS = {
  first: (index) => index === 0,
  last: (index, _, count) => index === count - 1,
  even: (index) => index % 2 === 0,
  odd: (index) => index % 2 === 1,
  eq: (index, given) => index === given,
  nth: (index, given) => index === given,
  lt: (index, given) => index < given,
  gt: (index, given) => index > given,
};

/**
 * Spells `[a!=b]`, and a value that CSS wants in quotes such as that of `[src$=.js]`, as CSS does.
 * @param {string} selector
 */
function withCssAttributes(selector) {
  return selector.replace(ATTRIBUTE_TEST, (whole, name, operator, written, flag = '') => {
    if (!name) return whole;
    const value = /^["']/.test(written) ? written : `"${written}"`;
    if (operator !== '!') return `[${name}${operator}=${value}${flag}]`;
    // To cheerio, an absent attribute differs from every value but the empty one.
    return `${value.length === 2 ? `[${name}]` : ''}:not([${name}=${value}${flag}])`;
  });
}

/**
 * Cuts at the commas that are outside brackets and quotes.
 * @param {string} selector
 */
function alternativesOf(selector) {
  const parts = [''];
  let [depth, quote] = [0, ''];
  for (const [piece] of selector.matchAll(/\\?./gs)) {
    if (quote) quote = piece === quote ? '' : quote;
    else if (piece === '"' || piece === "'") quote = piece;
    else if (piece === '(' || piece === '[') depth += 1;
    else if (piece === ')' || piece === ']') depth -= 1;
    if (piece === ',' && !quote && depth === 0) parts.push('');
    else parts[parts.length - 1] += piece;
  }
  return parts.map((part) => part.trim());
}

/**
 * What a `noscript` holds is inert in most browsers, so only a selector that names it looks inside.
 * @param {string} html
 * @param {string} selector
 * @returns {import('../../native/twins.js').Steps<Element[]>}
 */
function* matchOne(html, selector) {
  const position = POSITION.exec(selector);
  if (!position) {
    const found = yield* select(html, withCssAttributes(selector));
    return /(?<![\w.#-])noscript\b/i.test(selector) ? found : found.filter(({ within }) => !within);
  }
  const before = selector.slice(0, position.index);
  const found = yield* matchOne(html, /(^|[\s>+~])$/.test(before) ? `${before}*` : before);
  const [test, given] = [TESTS[(position[1] ?? position[2]).toLowerCase()], Number(position[3])];
  return found.filter((_, index) => test(index, given < 0 ? given + found.length : given, found.length));
}

/**
 * In document order.
 * @param {string} html
 * @param {string} selector
 * @returns {import('../../native/twins.js').Steps<Element[]>}
 */
function* matches(html, selector) {
  const alternatives = alternativesOf(selector);
  if (!alternatives.some((part) => POSITION.test(part))) return yield* matchOne(html, selector);
  /** @type {Map<string, Element>} */
  const found = new Map();
  for (const part of alternatives) {
    for (const element of yield* matchOne(html, part)) found.set(`${element.tag.start} ${element.name}`, element);
  }
  return [...found.values()].sort((a, b) => a.tag.start - b.tag.start || a.tag.end - b.tag.end);
}

exports.matches = matches;
