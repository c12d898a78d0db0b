'use strict';
const { minify } = require('../../../native/code.js');
const { drive } = require('../../../native/twins.js');
const { markup } = require('../../../tools/maps/html-imports.js');
const { load, methodsFor, sourcesOf } = require('./loading.js');

/**
 * @param {Parameters<typeof sourcesOf>[0]} input
 * @returns {import('../../../native/twins.js').Steps<import('../../../../index').DuctTapeText>}
 */
function* compilePage(input) {
  const { files, content } = yield* load(markup, sourcesOf(input));
  return { files, content: content && (yield* minify('html', content)).code };
}

/** @type {import('../../../../index').DuctTape['html']} */
const html = {
  ...methodsFor(markup),
  minify: async (text) => (await drive(minify('html', text))).code,
  compile: (input) => drive(compilePage(input)),
};

module.exports = { compilePage, html };
