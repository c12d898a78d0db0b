'use strict';
const { pageText } = require('../native/as-written.js');
const { checkedEntries } = require('../tools/tasks/edit-html/entries.js');
const { editPage } = require('../tools/tasks/edit-html/page.js');
const { twins } = require('../native/twins.js');
const { requireText, rules } = require('../tools/common/validate.js');

const [editHtml, editHtmlSync] = twins(
  /**
   * @param {string | Uint8Array} html
   * @param {import('../../types/edit-html').EditHtmlOptions} [edits]
   */
  function* (html, edits = {}) {
    requireText(html);
    const entries = checkedEntries(edits, { filename: rules.text });
    return yield* editPage(typeof html === 'string' ? html : pageText(html), entries, edits.filename);
  },
);

module.exports = { editHtml, editHtmlSync };
