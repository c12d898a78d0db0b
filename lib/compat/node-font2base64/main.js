'use strict';
const path = require('node:path');
const { findFiles, injectFiles } = require('../shared/injection/files.js');
const { FONTS, asFontSrc, asUrl, encodeFiles, extensionsOf } = require('../shared/injection/formats.js');
const { injectSheet } = require('../shared/injection/sheet.js');
const { Sources } = require('../shared/injection/sources.js');
const { twins } = require('../../native/twins.js');

/**
 * @template R
 * @typedef {import('../../native/twins.js').Steps<R>} Steps
 */
/**
 * @typedef {import('../../../types/compat/node-font2base64').Paths} Paths
 * @typedef {import('../../../types/compat/node-font2base64').Result} Result
 */

/**
 * @param {Paths} fonts
 * @param {import('../../../types/compat/node-font2base64').MatchOptions} options
 */
const sourcesOf = (fonts, options) =>
  new Sources(findFiles(fonts, options.fontTypes ?? extensionsOf(FONTS)), FONTS, options);

/**
 * @param {string} css
 * @param {Sources} sources
 * @param {{ folder?: string, file?: string }} place
 * @returns {Steps<Result>}
 */
function* inject(css, sources, place) {
  const { content, nFont } = yield* injectSheet(css, sources, { fonts: true, images: false, nested: false }, place);
  return { modified: nFont > 0, content };
}

/**
 * @param {Paths} fonts
 * @param {Paths} styles
 * @param {import('../../../types/compat/node-font2base64').FileOptions} [options]
 * @returns {Steps<true | import('../../../types/compat/node-font2base64').FileResult[]>}
 */
function* intoFiles(fonts, styles, options = {}) {
  const { cssTypes = ['.css', '.scss', '.less'], resave = true } = options;
  const sources = sourcesOf(fonts, options);
  const results = yield* injectFiles(findFiles(styles, cssTypes), resave, (css, file) =>
    inject(css, sources, { folder: path.dirname(file), file }),
  );
  return resave ? true : results;
}

/**
 * @param {Paths} fonts
 * @param {string | Buffer} content
 * @param {import('../../../types/compat/node-font2base64').ContentOptions} [options]
 * @returns {Steps<Result>}
 */
function* intoContent(fonts, content, options = {}) {
  return yield* inject(content.toString(), sourcesOf(fonts, options), { folder: options.root });
}

const [encodeToDataUrl, encodeToDataUrlSync] = twins((/** @type {Paths} */ fonts) => encodeFiles(fonts, asUrl, FONTS));
const [encodeToDataSrc, encodeToDataSrcSync] = twins((/** @type {Paths} */ fonts) =>
  encodeFiles(fonts, asFontSrc, FONTS),
);
const [injectBase64, injectBase64Sync] = twins(intoFiles);
const [fromContent, fromContentSync] = twins(intoContent);
Object.assign(injectBase64, { fromContent, fromBuffer: fromContent });
Object.assign(injectBase64Sync, { fromContent: fromContentSync, fromBuffer: fromContentSync });

module.exports = {
  encodeToDataSrc,
  encodeToDataSrcSync,
  encodeToDataUrl,
  encodeToDataUrlSync,
  injectBase64,
  injectBase64Sync,
};
module.exports.default = {
  encodeToDataSrc,
  encodeToDataSrcSync,
  encodeToDataUrl,
  encodeToDataUrlSync,
  injectBase64,
  injectBase64Sync,
};
