'use strict';
// From marked tags to the list of tags that they stand for.
const path = require('node:path');
const { expandGlob, isFile } = require('../../tools/common/files.js');
const { attributeOf } = require('../../native/scan.js');
const { errorAt } = require('../../native/text.js');

const { loadsCode, patternOf, urlFor, urlOf } = require('./tags.js');

/**
 * @typedef {import('../../native/scan.js').Element} Element
 * @typedef {{ text: string, file?: string }} Page
 *
 * @typedef {object} Copy
 * @property {Element} element The marked tag that it comes from.
 * @property {string} group
 * @property {string} [url] The match. A tag without a pattern keeps its own URL.
 */

/** The order of node-glob, on which the order of scripts depends. */
const { compare } = new Intl.Collator('en');

/**
 * @param {Page} page
 * @param {Element} element
 * @param {string} basepath
 */
function matchesOf(page, element, basepath) {
  const pattern = path.posix.normalize(patternOf(element));
  const lead = pattern.startsWith('/') ? '/' : '';
  const folder = path.join(basepath, lead);
  try {
    return expandGlob(pattern.slice(lead.length), folder)
      .filter((match) => !loadsCode(element) || isFile(path.join(folder, match)))
      .sort(compare)
      .map((match) => lead + urlFor(match));
  } catch (/** @type {any} */ error) {
    throw errorAt({ code: error.code, message: error.message }, { ...page, offset: element.tag.start });
  }
}

/**
 * A URL belongs to the tag that spells out both it and its group, or else to the first pattern that matches it.
 * @param {Page} page
 * @param {Element[]} marked
 * @param {{ basepath: string, group: string }} settings
 * @returns {Copy[]}
 */
function expand(page, marked, settings) {
  const groupOf = (/** @type {Element} */ element) => attributeOf(element, 'group')?.value || settings.group;
  /** @type {Map<string, Element>} */
  const owners = new Map();
  /** @type {(element: Element, url?: string) => boolean} */
  const claim = (element, url) => {
    const key = JSON.stringify([element.name, groupOf(element), url]);
    if (!owners.has(key)) owners.set(key, element);
    return owners.get(key) === element;
  };
  const grouped = marked.filter((element) => attributeOf(element, 'group'));
  for (const element of [...grouped.filter((one) => !patternOf(one)), ...grouped]) claim(element, urlOf(element));
  return marked.flatMap((element) => {
    const group = groupOf(element);
    if (!patternOf(element)) return [{ element, group }];
    const urls = matchesOf(page, element, settings.basepath).filter((url) => claim(element, url));
    return urls.map((url) => ({ element, group, url }));
  });
}

exports.expand = expand;
