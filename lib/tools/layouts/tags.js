'use strict';
// The grammar of `#name(argument)`. A tag may stand anywhere in a text, so no markup is parsed.

/**
 * @typedef {typeof KINDS[number]} Kind
 * @typedef {{ kind: Kind, written: string, start: number, end: number }} Tag
 */

/** In the order in which they are handled. */
const KINDS = /** @type {const} */ (['namespace', 'var', 'url', 'asset', 'template', 'import']);
const CONTENT = '#content()';

/**
 * The tags in the order of the text. One that takes a path may have `#var` tags in it.
 * @param {string} text
 */
function scanTags(text) {
  /** @type {Tag[]} */
  const tags = [];
  const opener = new RegExp(`#(${KINDS.join('|')})\\(`, 'g');
  for (let match; (match = opener.exec(text));) {
    const kind = /** @type {Kind} */ (match[1]);
    let end = text.indexOf(')', opener.lastIndex) + 1;
    if (kind !== 'namespace' && kind !== 'var') {
      for (let from = opener.lastIndex; end && text.slice(from, end).includes('#var(');) {
        from = end;
        end = text.indexOf(')', from) + 1;
      }
    }
    if (!end) break;
    tags.push({ kind, written: text.slice(match.index, end), start: match.index, end });
    opener.lastIndex = end;
  }
  return tags;
}

/**
 * By kind, and then last to first. Tags that are spelled alike take their turns from the top.
 * @param {Tag[]} tags
 * @returns {Tag[]}
 */
function inHandlingOrder(tags) {
  const upwards = tags.toReversed();
  const alike = new Map(tags.map(({ written }) => [written, /** @type {Tag[]} */ ([])]));
  for (const tag of upwards) alike.get(tag.written)?.push(tag);
  const ordered = KINDS.flatMap((kind) => upwards.filter((tag) => tag.kind === kind));
  return ordered.map((tag) => alike.get(tag.written)?.pop() ?? tag);
}

/**
 * What is between the brackets, less the line breaks and the whitespace round them.
 * @param {string} written
 */
const argumentOf = (written) =>
  written
    .slice(written.indexOf('(') + 1, written.lastIndexOf(')'))
    .replace(/\s+/g, (run) => (/[\r\n]/.test(run) ? '' : run));

/**
 * @param {Record<string, unknown>} namespace
 * @param {string} pairs As `key: value; key: value`.
 */
function define(namespace, pairs) {
  for (const pair of pairs.split(';')) {
    const colon = pair.indexOf(':');
    if (colon >= 0) namespace[pair.slice(0, colon).trim()] = pair.slice(colon + 1).trim();
  }
}

module.exports = { CONTENT, KINDS, argumentOf, define, inHandlingOrder, scanTags };
