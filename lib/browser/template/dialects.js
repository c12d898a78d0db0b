'use strict';
// The two ways to carry through an XML parser what XML cannot spell.
const { escapeXml } = require('./xml.js');

/** @typedef {import('./xml.js').Dialect} Dialect */

/**
 * For a result that is text: each such piece is swapped for a word, and `restore` puts it back as it was written.
 * @returns {Dialect & { restore: (text: string) => string }}
 */
function masking() {
  // Random, so that no data can spell one of the words.
  const mark = `m${Math.random().toString(36).slice(2)}`;
  /** @type {string[]} */
  const pieces = [];
  const mask = (/** @type {string} */ piece) => `${mark}_${pieces.push(piece) - 1}_`;
  return {
    // xmldom has rules of its own for the content of these two elements, and every parser has for namespaces.
    name: (name) => (/^(?!xmlns$|script$|textarea$)[a-z_][\w.-]*$/i.test(name) ? name : mask(name)),
    reference: mask,
    verbatim: mask,
    control: mask,
    aside: mask,
    restore: (text) => text.replace(new RegExp(`${mark}_(\\d+)_`, 'g'), (_, index) => pieces[index]),
  };
}

/**
 * For a result that is a DOM: each piece becomes what it means, or is left out if XML cannot hold it.
 * @param {import('../../../types/template').DomParser} domParser
 * @returns {Dialect}
 */
function decoding(domParser) {
  /** @type {Map<string, string>} */
  const meanings = new Map();
  const verbatim = (/** @type {string} */ text) =>
    escapeXml(text).replace(/[\t\n\r\x85\u2028\u2029\ufffd]/g, (letter) => `&#${letter.charCodeAt(0)};`);
  return {
    name: (name) => (/^[\p{L}_][\p{L}\w.-]*(:[\p{L}_][\p{L}\w.-]*)?$/u.test(name) ? name : ''),
    reference(reference) {
      if (!meanings.has(reference))
        meanings.set(
          reference,
          domParser.parseFromString(`<p>${reference}</p>`, 'text/html').documentElement.textContent,
        );
      return verbatim(meanings.get(reference) ?? '');
    },
    verbatim,
    control: () => '',
    aside: (markup) => markup.replace(/^<!doctype/i, '<!DOCTYPE'),
  };
}

module.exports = { decoding, masking };
