'use strict';
// For the adapters that take a page as a string or a path, and spell a tag afresh from its attributes.
const { isUtf8 } = require('node:buffer');
const { textOf } = require('./scan.js');
const { decode } = require('./text.js');

/** @typedef {import('./scan.js').Attribute} Attribute */

/**
 * Tells a path or URL from markup.
 * @param {unknown} text
 * @returns {boolean}
 */
const couldBePath = (text) => typeof text === 'string' && /^(?!data:)[^\r\n<>]+$/.test(text);

/**
 * A page that goes back to the caller as a string keeps its byte order mark.
 * @param {Uint8Array} bytes
 */
const pageText = (bytes) => (isUtf8(bytes) ? Buffer.from(bytes).toString() : decode(bytes, 'html').text);

/**
 * In lower case, unless it is a server tag.
 * @param {string} html
 * @param {Attribute} attribute
 */
const writtenName = (html, { name, nameRange }) => (/[{<]/.test(name) ? textOf(html, nameRange) : name);

/**
 * For double quotes, with its entities and server tags as they were.
 * @param {string} html
 * @param {Attribute} attribute
 */
function writtenValue(html, { quote, valueRange }) {
  const value = textOf(html, valueRange);
  return quote === '"' ? value : value.replaceAll('"', '&quot;');
}

/** @param {import('./scan.js').Element} element */
const hasEndTag = ({ inner, outer }) => outer.end > inner.end;

module.exports = { couldBePath, hasEndTag, pageText, writtenName, writtenValue };
