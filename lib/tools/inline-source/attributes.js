'use strict';
// Between a tag's attributes and the plain object that hooks see.
const { writtenName, writtenValue } = require('../../native/as-written.js');
const { escapeAttribute } = require('../../native/markup.js');

/**
 * @typedef {import('../../../types/inline-source').Source['attributes']} Attributes
 * @typedef {import('../../native/scan.js').Attribute} Attribute
 * @typedef {Map<string, string>} Spellings How each decoded value was written.
 */

/** They say where the content is, or belong to an SVG file only. */
const SPENT = ['href', 'rel', 'src', 'data', 'xmlns', 'xmlns:xlink', 'version', 'baseprofile'];

/**
 * @param {string} text
 * @param {import('../../native/scan.js').Element} element
 * @param {Spellings} spellings Gains the element's values.
 * @param {(text: string, attribute: Attribute) => string} [nameOf]
 * @returns {Attributes}
 */
function readAttributes(text, element, spellings, nameOf = writtenName) {
  const attributes = new Map();
  for (const attribute of element.attributes) {
    const name = nameOf(text, attribute);
    if (!attributes.has(name)) attributes.set(name, attribute.value || true);
    spellings.set(attribute.value, writtenValue(text, attribute));
  }
  return Object.fromEntries(attributes);
}

/**
 * @param {Attributes} attributes
 * @param {string} marker
 * @returns {Attributes}
 */
function propsOf(attributes, marker) {
  const own = Object.entries(attributes).filter(([name]) => marker && name.startsWith(`${marker}-`));
  const typed = (/** @type {string | boolean} */ value) => value === 'true' || (value !== 'false' && value);
  return Object.fromEntries(own.map(([name, value]) => [name.slice(marker.length + 1), typed(value)]));
}

/**
 * Each with a space before it, and without the marker's own.
 * @param {Attributes} attributes
 * @param {{ marker: string, spellings: Spellings, keepsUrl: boolean }} how
 */
function printAttributes(attributes, { marker, spellings, keepsUrl }) {
  let printed = '';
  for (const [name, value] of Object.entries(attributes)) {
    if (marker && (name === marker || name.startsWith(`${marker}-`))) continue;
    if (!keepsUrl && SPENT.includes(name.toLowerCase())) continue;
    const text = String(value);
    printed += value === true ? ` ${name}` : ` ${name}="${spellings.get(text) ?? escapeAttribute(text)}"`;
  }
  return printed;
}

module.exports = { printAttributes, propsOf, readAttributes };
