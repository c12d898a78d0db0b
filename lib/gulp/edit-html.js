'use strict';
const { decode } = require('../core/text.js');
const { checkedEntries } = require('../edit-html/entries.js');
const { editPage } = require('../edit-html/page.js');
const { drive } = require('../twins.js');
const { isPage } = require('../vinyl/pages.js');
const { fileTransform } = require('../vinyl/transform.js');

/**
 * What `read` finds is added to `file.data`.
 * @param {import('../../types/edit-html').HtmlEdits} [edits]
 */
function editHtml(edits = {}) {
  const entries = checkedEntries(edits);
  return fileTransform('groundup-native', async (file) => {
    if (!isPage(file)) return file;
    const { text, encode } = decode(file.contents, 'html');
    const { html, data } = await drive(editPage(text, entries, file.path));
    if (html !== text) file.contents = encode(html);
    file.data = { ...file.data, ...data };
    return file;
  });
}

exports.editHtml = editHtml;
