'use strict';
// Where the partials and the locale of the `templates` option are.
const path = require('node:path');
const { globOf } = require('../common/paths.js');

/** @typedef {import('../../../index').BuildOptions} Options */

/** @param {Options} options */
function placesOf({ source = '.', templates }) {
  const { partials = 'partials', locale = undefined } = typeof templates === 'object' ? templates : {};
  const folder = path.resolve(source, partials);
  if (typeof locale !== 'string') return { folder, locale };
  const candidates = [path.resolve(locale), path.resolve(source, locale)];
  return { folder, localeFile: candidates.find(require('../common/files.js').isFile) ?? candidates[0] };
}

/**
 * Globs, from the source, of what serves only to render pages.
 * @param {Options} options
 */
function unpublished(options) {
  const { folder, localeFile } = placesOf(options);
  return [folder, localeFile].flatMap((place) => (place ? globOf(options.source ?? '.', place) : []));
}

module.exports = { placesOf, unpublished };
