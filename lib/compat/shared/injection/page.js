'use strict';
// Injects images into `<img src>`.
const { requirePeer } = require('../../../tools/common/peers.js');
const { attributeOf, scanHtml, textOf } = require('../../../native/scan.js');
const { respellTags } = require('../../../tools/tasks/respell.js');
const { driveSync } = require('../../../native/twins.js');

/**
 * @typedef {import('../../../native/scan.js').Element} Element
 * @typedef {{ wrapped: any, before: Record<string, string> }} Handle A cheerio selection, and its first attributes.
 */

/**
 * A fragment gets no `html` and `body` round it.
 * @param {string} html
 * @param {string} purpose
 * @returns {any}
 */
function loadCheerio(html, purpose) {
  const isDocument = driveSync(scanHtml(html, ['html', 'head', 'body'])).elements.length > 0;
  return requirePeer('cheerio', purpose).load(html, { sourceCodeLocationInfo: true }, isDocument);
}

/**
 * @param {string} html
 * @returns {(image: Element) => Handle} Finds an image in a cheerio tree of the page, which it builds on first use.
 */
function handlesIn(html) {
  /** @type {any} */
  let $;
  /** @type {Map<number, unknown>} */
  const nodes = new Map();
  return ({ tag }) => {
    if (!$) {
      $ = loadCheerio(html, 'A validator of HTML');
      for (const node of $('img')) nodes.set(node.sourceCodeLocation?.startOffset, node);
    }
    const wrapped = $(nodes.get(tag.start) ?? textOf(html, tag));
    return { wrapped, before: { ...wrapped.attr() } };
  };
}

/**
 * What a validator has done to the attributes.
 * @param {Handle} handle
 * @returns {[string, string | null][]}
 */
function changesTo({ wrapped, before }) {
  const now = { ...wrapped.attr() };
  const changed = Object.keys({ ...before, ...now }).filter((name) => before[name] !== now[name]);
  return changed.map((name) => [name, now[name] ?? null]);
}

/**
 * @param {string} html
 * @param {import('./sources.js').Sources} sources
 * @param {string} [folder]
 * @returns {import('../../../native/twins.js').Steps<{ content: string, nFont: number, nImage: number }>}
 */
function* injectPage(html, sources, folder) {
  const handleOf = handlesIn(html);
  /** @type {import('../../../native/jobs').ChangedTag[]} */
  const tags = [];
  let nImage = 0;
  for (const image of (yield* scanHtml(html, ['img'])).elements) {
    const url = attributeOf(image, 'src')?.value;
    if (!url || image.within) continue;
    /** @type {Handle | undefined} */
    let handle;
    const encoded = yield* sources.match(url, folder, () => [(handle ??= handleOf(image)).wrapped]);
    const changes = new Map(handle ? changesTo(handle) : []);
    if (encoded) {
      changes.set('src', encoded.url);
      nImage += 1;
    }
    if (changes.size > 0) tags.push({ start: image.tag.start, changes: [...changes] });
  }
  return { content: nImage > 0 ? yield* respellTags(html, tags) : html, nFont: 0, nImage };
}

module.exports = { injectPage, loadCheerio };
