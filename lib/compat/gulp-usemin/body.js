'use strict';
// What stands between two markers, and what of it outlasts the block.
const path = require('node:path');
const { scanHtml } = require('../../native/scan.js');
const { isLocal } = require('../../tools/common/urls.js');

/**
 * @typedef {object} Reference
 * @property {string} url
 * @property {string} tag As written.
 */

/**
 * The two ends of the first conditional comment, or two empty strings.
 * @param {string} body
 */
function conditionOf(body) {
  const start = body.indexOf('<!--[');
  const end = body.indexOf(']>', start) + 2;
  if (start < 0 || end < 2 || !body.includes('<![endif]-->', end)) return ['', ''];
  // In this form, browsers that know no conditions see the markup too.
  const reveal = ['<!-->', '-->', ' -->'].find((ending) => body.startsWith(ending, end)) ?? '';
  return [body.slice(start, end) + reveal, `${reveal && '<!--'}<![endif]-->`];
}

/**
 * The elements in order, each with the text that its ranges count in, and the comments that hide markup.
 * @param {string} body
 * @param {boolean} [readsComments]
 * @returns {import('../../native/twins.js').Steps<{ elements: (import('../../native/scan.js').Element & { text: string })[], hidden: import('../../native/scan.js').Range[] }>}
 */
function* scanBody(body, readsComments) {
  // Left in, the condition would end at the first comment inside it, and hide the tags before that.
  const [opener] = conditionOf(body);
  const scan = yield* scanHtml(body.replace(opener, ' '.repeat(opener.length)));
  const comments = scan.comments.filter(
    ({ start, end }) => body.startsWith('<!--', start) && !body.startsWith('<!--[if', start) && end - start > 7,
  );
  const elements = scan.elements.map((element) => ({ ...element, text: body, at: element.tag.start }));
  if (!readsComments) return { elements, hidden: comments };
  for (const { start, end } of comments) {
    const text = body.slice(start + 4, end - 3);
    for (const element of (yield* scanHtml(text)).elements) elements.push({ ...element, text, at: start });
  }
  return { elements: elements.sort((a, b) => a.at - b.at), hidden: [] };
}

/**
 * What takes a block's place: `tags`, among the tags whose sources cannot be bundled, in the block's condition.
 * @param {string} body
 * @param {Reference[]} references
 * @param {string} tags
 */
function surround(body, references, tags) {
  const [opener, closer] = conditionOf(body);
  const last = references.findLastIndex(({ url }) => isLocal(url));
  const kept = references.map(({ url, tag }, index) => (index === last ? tags : isLocal(url) ? '' : tag));
  return opener + kept.join('') + (last < 0 ? tags : '') + closer;
}

/**
 * False for what a pipeline adds beside a bundle.
 * @param {import('vinyl')} file
 */
const isBundle = (file) => !['.map', '.gz', '.br'].includes(path.extname(file.path));

module.exports = { isBundle, scanBody, surround };
