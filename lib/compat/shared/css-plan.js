'use strict';
// What `collectCSS` would write, for the hosts that have several pages and write for themselves.
const { call } = require('../../native/call.js');
const { encode } = require('../../native/text.js');
const { answerersOf, settingsOf } = require('../../tools/tasks/collect-css/settings.js');

/**
 * @typedef {(file: string, digest: string) => string} Claim Gives the path that a sheet gets, for the one that it wants.
 *
 * @typedef {object} Plan
 * @property {string} html
 * @property {Buffer} bytes The new page, stored as the old one was.
 * @property {Map<string, string>} sheets By absolute path.
 * @property {import('../../native/jobs').SheetSources} sources
 * @property {import('../../native/jobs').MissingSheet[]} warnings
 */

/**
 * @param {Uint8Array} page
 * @param {import('../../tools/tasks/collect-css/settings.js').Options} options
 * @param {Claim} claim
 * @returns {import('../../native/twins.js').Steps<Plan>}
 */
function* planPage(page, options, claim) {
  const { text, storage, sources, warnings, ...plan } = yield* call('planCss', settingsOf(options), page, {
    ...answerersOf(options),
    sheetClaim: ({ file, digest }) => claim(file, digest),
  });
  let done = 0;
  const sheets = new Map(plan.sheets.map(([file, length]) => [file, text.slice(done, (done += length))]));
  const html = text.slice(done);
  return { html, bytes: storage ? encode(html, storage) : Buffer.from(html), sheets, sources, warnings };
}

exports.planPage = planPage;
