'use strict';
// Runs entries over a page, each on the result of the one before.
const { Edits } = require('../../native/edits.js');
const { GroundupError } = require('../../native/errors.js');
const { extend, read, update } = require('./attributes.js');
const { append, prepend, remove, text } = require('./content.js');
const { matches } = require('./matches.js');

/**
 * @typedef {import('./entries.js').Entry} Entry
 * @typedef {{ html: string, elements: import('../../native/scan.js').Element[], entry: Entry, edits: Edits }} Step
 */

const PLANNERS = { remove, update, prefix: extend, suffix: extend, append, prepend, text };

/**
 * @param {string} html
 * @param {Entry} entry
 * @param {string} filename
 */
function* elementsFor(html, { selector, label }, filename) {
  try {
    return yield* matches(html, selector);
  } catch (error) {
    if (!(error instanceof GroundupError)) throw error;
    const problem = error.toJSON();
    if (problem.code === 'invalid-option') problem.message = `${label}: ${problem.message}`;
    throw new GroundupError({ ...problem, file: filename || null });
  }
}

/**
 * @param {string} html
 * @param {Entry[]} entries
 * @param {string} [filename]
 * @returns {import('../../native/twins.js').Steps<import('../../../types/edit-html').EditHtmlResult>}
 */
function* editPage(html, entries, filename = '') {
  const data = new Map();
  for (const entry of entries) {
    const elements = yield* elementsFor(html, entry, filename);
    if (entry.kind === 'read') data.set(entry.writeto, read(elements, entry, filename));
    else if (elements.length > 0) {
      const edits = new Edits();
      yield* PLANNERS[entry.kind]({ html, elements, entry, edits }) ?? [];
      html = edits.apply(html);
    }
  }
  return { html, data: Object.fromEntries(data) };
}

exports.editPage = editPage;
