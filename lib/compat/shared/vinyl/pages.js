'use strict';
// What the plugins that work on pages share.

/** Any other extension may be that of a server template. */
const NOT_PAGES =
  /\.(css|less|scss|[cm]?js|json|map|svg|png|jpe?g|gif|webp|avif|ico|woff2?|[ot]tf|eot|mp[34]|webm|pdf|txt|md|xml|csv|webmanifest)$/i;

/**
 * Other files pass through, so that one stream can carry a whole site.
 * @param {import('vinyl').BufferFile} file
 */
function isPage({ path, contents }) {
  const isUtf16 = ['fffe', 'feff'].includes(contents.toString('hex', 0, 2));
  return !NOT_PAGES.test(path) && (isUtf16 || !contents.subarray(0, 512).includes(0));
}

/**
 * Prints warnings, and leaves them on the file for later plugins.
 * @param {import('vinyl')} file
 * @param {import('../../../../index').Diagnostic[]} warnings
 */
function report(file, warnings) {
  if (warnings.length === 0) return;
  file.warnings = [...(file.warnings ?? []), ...warnings];
  require('../../../tools/common/terminal.js').printDiagnostics('warning', warnings);
}

module.exports = { isPage, report };
