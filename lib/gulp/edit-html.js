'use strict';
const { decode } = require('../native/text.js');
const { checkedEntries } = require('../tools/tasks/edit-html/entries.js');
const { editPage } = require('../tools/tasks/edit-html/page.js');
const { drive } = require('../native/twins.js');
const { isPage } = require('../compat/shared/vinyl/pages.js');
const { fileTransform } = require('../compat/shared/vinyl/transform.js');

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
