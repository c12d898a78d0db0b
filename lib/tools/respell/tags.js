'use strict';
// Start tags as the serialisers of cheerio spell them.
const { escapeAttribute } = require('../../native/markup.js');
const { textOf } = require('../../native/scan.js');

/**
 * @param {string} name
 * @param {string} value
 */
const spellAttribute = (name, value) => ` ${name}="${escapeAttribute(value)}"`;

/** @param {string} text */
const hasServerTag = (text) => ['<?', '<%', '{{', '{%'].some((opener) => text.includes(opener));

/**
 * With lower-case names, double quotes and no `/`. Entities and server tags stay as written.
 * @param {string} html
 * @param {import('../../native/scan.js').Element} element
 * @param {Map<string, string | null>} changes New values by name. Null removes an attribute.
 * @param {'' | '=""'} valueless What follows a name that has no value.
 */
function respellTag(html, element, changes, valueless) {
  const added = new Map(changes);
  const attributes = element.attributes.map(({ name, range, nameRange, valueRange }) => {
    const changed = changes.get(name);
    added.delete(name);
    if (changed !== undefined) return changed === null ? '' : spellAttribute(name, changed);
    if (hasServerTag(textOf(html, range))) return ` ${textOf(html, range)}`;
    if (range.end === nameRange.end) return ` ${name}${valueless}`;
    return ` ${name}="${textOf(html, valueRange).replaceAll('"', '&quot;')}"`;
  });
  for (const [name, value] of added) if (value !== null) attributes.push(spellAttribute(name, value));
  return `<${element.name}${attributes.join('')}>`;
}

module.exports = { respellTag, spellAttribute };
