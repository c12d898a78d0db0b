'use strict';
// The `callback` of dom_munger, which works on a cheerio tree.
const { requirePeer } = require('../../tools/common/peers.js');

/** @typedef {{ attribs: Record<string, string>, sourceCodeLocation?: any }} TreeElement */

/**
 * The parser puts attribute names in lower case, which templates such as Angular's tell apart.
 * @param {string} html
 * @param {TreeElement} element
 */
function restoreCase(html, element) {
  const places = element.sourceCodeLocation?.attrs ?? {};
  const attributes = Object.entries(element.attribs).map(([name, value]) => {
    const start = places[name]?.startOffset;
    const written = start === undefined ? name : html.slice(start, start + name.length);
    return [written.toLowerCase() === name ? written : name, value];
  });
  element.attribs = Object.fromEntries(attributes);
}

/**
 * @param {string} html
 * @param {($: import('cheerio').CheerioAPI, file: string) => unknown} callback
 * @param {string} file
 * @returns {string | undefined} Nothing if the callback cancels. The page is reprinted only if its tree has changed.
 */
function runCallback(html, callback, file) {
  const $ = requirePeer('cheerio', 'the option "callback"').load(html, { sourceCodeLocationInfo: true });
  const [before, elements] = [$.html(), $('*').toArray()];
  if (callback($, file) === false) return undefined;
  if ($.html() === before) return html;
  for (const element of elements) restoreCase(html, element);
  return $.html();
}

exports.runCallback = runCallback;
