'use strict';
// The `[attr]` block.
const path = require('node:path');
const url = require('node:url');
const { Edits } = require('../../native/edits.js');
const { attributeOf, scanHtml, textOf } = require('../../native/scan.js');

/**
 * @typedef {import('../../native/scan.js').Attribute} Attribute
 * @typedef {{ attribute: Attribute, shift: number }} Hit `shift` is where the scanned text starts in the body.
 */

/** @param {string} text */
const hasServerTag = (text) => /[<{]/.test(text);

/**
 * A value stands in the page already, so its entities and server tags are meant as they are.
 * @param {string} value
 * @param {string} [quote]
 */
function quoted(value, quote = '"') {
  return quote + (hasServerTag(value) ? value : value.replaceAll(quote, quote === '"' ? '&quot;' : '&#39;')) + quote;
}

/** @param {string} value */
function isFolder(value) {
  if (value.endsWith('/') || /^([a-z]+:)?\/\/[^/?#]+$/i.test(value)) return true;
  return value.includes('/') && !/\s/.test(value) && !path.posix.extname(value);
}

/**
 * @param {string} value
 * @param {string} old
 */
function valueFor(value, old) {
  if (!isFolder(value)) return value;
  const name = path.posix.basename(old);
  // Resolving would percent-encode a server tag.
  return hasServerTag(value + name) ? value.slice(0, value.lastIndexOf('/') + 1) + name : url.resolve(value, name);
}

/**
 * The quoted values that stand in no tag of the page: in Pug, in server code that prints a tag, or in a `textarea`.
 * @param {string} body
 * @param {string} name
 * @param {import('../../native/scan.js').Range[]} scanned
 * @returns {import('../../native/twins.js').Steps<Hit[]>}
 */
function* looseAttributes(body, name, scanned) {
  const opener = '<x ';
  const hits = [];
  for (let at = body.indexOf(`${name}=`); at >= 0; at = body.indexOf(`${name}=`, at + 1)) {
    const quote = body[at + name.length + 1];
    const end = body.indexOf(quote, at + name.length + 2);
    if (!/[\s(,]/.test(body[at - 1] ?? ' ') || !`"'`.includes(quote) || end < 0) continue;
    if (scanned.some((range) => range.start <= at && at < range.end)) continue;
    const [element] = (yield* scanHtml(`${opener}${body.slice(at, end + 1)}>`)).elements;
    if (element) hits.push({ attribute: element.attributes[0], shift: at - opener.length });
  }
  return hits;
}

/**
 * Tags count in comments and scripts too: a `document.write` fallback has to move with its library.
 * @param {string} body
 * @param {string} name
 * @returns {import('../../native/twins.js').Steps<{ hits: Hit[], first?: import('../../native/scan.js').Element }>}
 */
function* findAttributes(body, name) {
  const { elements, comments } = yield* scanHtml(body);
  const scans = [{ elements, shift: 0 }];
  const hidden = [
    ...comments.map(({ start, end }) => ({ start: start + '<!--'.length, end })),
    ...elements.filter((element) => element.name === 'script').map(({ inner }) => inner),
  ];
  for (const range of hidden.filter((one) => textOf(body, one).includes('<')))
    scans.push({ elements: (yield* scanHtml(textOf(body, range))).elements, shift: range.start });
  const hits = scans.flatMap(({ elements: scanned, shift }) =>
    scanned.flatMap((element) => {
      const attribute = attributeOf(element, name);
      // In a script's string, escaped quotes read as part of an unquoted value.
      return attribute && (attribute.quote || shift === 0) ? { attribute, shift } : [];
    }),
  );
  hits.push(...(yield* looseAttributes(body, name, [...hidden, ...elements.map(({ tag }) => tag)])));
  return { hits: hits.sort((a, b) => startOf(a) - startOf(b)), first: elements[0] };
}

/** @param {Hit} hit */
const startOf = ({ attribute, shift }) => attribute.range.start + shift;

/**
 * Sets the last such attribute of each line. If there is none, the first tag gets one.
 * @param {string} body
 * @param {string} name
 * @param {string} value
 * @returns {import('../../native/twins.js').Steps<string>}
 */
function* withAttribute(body, name, value) {
  const { hits, first } = yield* findAttributes(body, name.toLowerCase());
  const edits = new Edits();
  for (const [index, hit] of hits.entries()) {
    const next = hits[index + 1];
    if (next && !/[\r\n]/.test(body.slice(startOf(hit), startOf(next)))) continue;
    const { nameRange, valueRange, range, quote } = hit.attribute;
    const old = body.slice(valueRange.start + hit.shift, valueRange.end + hit.shift);
    const start = (quote ? valueRange.start - 1 : nameRange.end) + hit.shift;
    const text = quoted(valueFor(value, old), quote || '"');
    edits.replace({ start, end: range.end + hit.shift }, quote ? text : `=${text}`);
  }
  if (hits.length === 0 && first) {
    const end = first.selfClosing ? body.slice(0, first.tag.end - 2).trimEnd().length : first.tag.end - 1;
    edits.insert(end, ` ${name}=${quoted(value)}`);
  }
  return edits.apply(body);
}

module.exports = { quoted, withAttribute };
