'use strict';
// Runs entries over a page, and names what they have read.
const path = require('node:path');
const { call } = require('../../../native/call.js');
const { isLocal, splitUrl } = require('../../common/urls.js');

/**
 * A local URL as a path from the working folder, spelled as Node does on this platform.
 * @param {string} url
 * @param {string} filename
 */
function besidePage(url, filename) {
  if (!isLocal(url)) return url;
  const { path: file, query, fragment } = splitUrl(url);
  return path.join(path.dirname(filename), file) + query + fragment;
}

/**
 * @param {string} html
 * @param {import('./entries.js').Entry[]} entries
 * @param {string} [filename]
 * @returns {import('../../../native/twins.js').Steps<import('../../../../types/edit-html').EditHtmlResult>}
 */
function* editPage(html, entries, filename = '') {
  const { text, isChanged, readings } = yield* call('editHtml', { entries, filename }, html);
  const data = entries
    .filter(({ kind }) => kind === 'read')
    .map(({ writeto, isPath }, index) => [
      writeto,
      isPath ? readings[index].map((url) => besidePage(url, filename)) : readings[index],
    ]);
  return { html: isChanged ? text : html, data: Object.fromEntries(data) };
}

exports.editPage = editPage;
