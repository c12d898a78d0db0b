'use strict';
// The scripts and sheets that the body of a block names.
const { attributeOf, scanHtml, textOf } = require('../../native/scan.js');

/**
 * @param {string} body
 * @returns {import('../../native/twins.js').Steps<{ tag: string, url: string, isListed: boolean }[]>} `url` is as written. A
 *   tag is listed if its line starts with a script or link tag.
 */
function* sourcesIn(body) {
  const { elements } = yield* scanHtml(body, ['script', 'link']);
  const sources = [];
  let [isListed, previousStart] = [false, 0];
  for (const element of elements) {
    const lines = body.slice(previousStart, element.tag.start).split(/[\r\n]/);
    if (lines.length > 1 || element === elements[0]) isListed = lines.at(-1)?.trim() === '';
    previousStart = element.tag.start;
    const attribute = attributeOf(element, element.name === 'link' ? 'href' : 'src');
    if (attribute) sources.push({ tag: element.name, url: textOf(body, attribute.valueRange), isListed });
  }
  return sources;
}

exports.sourcesIn = sourcesIn;
