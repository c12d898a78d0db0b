'use strict';
const { pageText } = require('../core/as-written.js');
const { checkedEntries } = require('../edit-html/entries.js');
const { editPage } = require('../edit-html/page.js');
const { twins } = require('../twins.js');
const { requireText, rules } = require('../core/validate.js');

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
