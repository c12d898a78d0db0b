'use strict';
// The marked tags of a page, and how a copy of one is spelled.
const { writtenName, writtenValue } = require('../../native/as-written.js');
const { attributeOf, textOf } = require('../../native/scan.js');
const { spellAttribute } = require('../../native/markup.js');

/** @typedef {import('../../native/scan.js').Element} Element */

/** The attributes that glob-html's cheerio writes without `=""`. */
const BARE = new Set(
  [
    'async autofocus autoplay checked controls default defer disabled hidden ismap loop multiple muted open readonly',
    'required reversed scoped seamless selected allowfullscreen typemustmatch',
  ].flatMap((names) => names.split(' ')),
);

/** @param {Element} element */
const urlName = ({ name }) => (name === 'script' ? 'src' : 'href');

/** @param {Element} element */
const urlOf = (element) => attributeOf(element, urlName(element))?.value;

/**
 * Empty for a tag that has none.
 * @param {Element} element
 */
function patternOf(element) {
  const marker = attributeOf(element, 'glob');
  return marker ? (urlOf(element) ?? marker.value) : '';
}

/** @param {Element} element */
const loadsCode = ({ name }) => name === 'script' || name === 'link';

/**
 * The tags with a pattern, and the scripts and links that name a group. What one of them holds goes with it.
 * @param {Element[]} elements
 */
function markedAmong(elements) {
  let done = 0;
  return elements.filter((element) => {
    const isMarked = patternOf(element) || (loadsCode(element) && attributeOf(element, 'group'));
    if (!isMarked || element.within === 'conditional' || element.outer.start < done) return false;
    done = element.outer.end;
    return true;
  });
}

/**
 * The element without its markers.
 * @param {string} html
 * @param {Element} element
 * @param {string} [url] Takes the place of its own.
 */
function spellCopy(html, element, url) {
  const own = attributeOf(element, urlName(element));
  const kept = element.attributes.filter(({ name }) => name !== 'glob' && name !== 'group');
  const attributes = kept.map((attribute) => {
    if (attribute === own && url !== undefined) return ` ${spellAttribute(own.name, url)}`;
    const name = writtenName(html, attribute);
    const isServerTag = /^[{<]/.test(name);
    const isBare = !attribute.value && (BARE.has(name) || isServerTag);
    return isBare ? ` ${name}` : ` ${name}="${writtenValue(html, attribute)}"`;
  });
  if (!own && url !== undefined) attributes.push(` ${spellAttribute(urlName(element), url)}`);
  const tag = `<${element.name}${attributes.join('')}>`;
  return element.isVoid ? tag : `${tag}${textOf(html, element.inner)}</${element.name}>`;
}

/**
 * Escapes only what would make the URL name another file.
 * @param {string} file
 */
const urlFor = (file) => file.replace(/[?#]|%(?=[\da-f]{2})/gi, encodeURIComponent);

module.exports = { loadsCode, markedAmong, patternOf, spellCopy, urlFor, urlOf };
