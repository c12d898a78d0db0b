'use strict';
const { scanSheet, setCssUrl } = require('../../compat/shared/inlining.js');
const { Edits } = require('../../native/edits.js');
const { isFile } = require('../../tools/common/files.js');
const { isLocal, rebase } = require('../../tools/common/urls.js');
const { dataUrlOf, fileOf, minified } = require('./assets.js');

/**
 * Embeds the marked URLs of a sheet, and spells the others for the folder of the source.
 * @param {string} css
 * @param {string} filename
 * @param {string} folder What the URLs are relative to.
 * @param {import('../../../types/grunt/inline').Context} context
 */
function* inlineSheet(css, filename, folder, context) {
  const { tag, cssmin } = context.options;
  const { references, imports } = yield* scanSheet(css);
  const imported = imports.map((rule) => rule.reference);
  const edits = new Edits();
  for (const reference of [...imported, ...references]) {
    const { url } = reference;
    if (!isLocal(url) || url.startsWith('/')) continue;
    // An embedded sheet has no folder for its own URLs, so an import has to be marked by name.
    const isMarked = url.includes(tag) && (tag !== '' || !imported.includes(reference));
    const file = isMarked && fileOf(url, folder);
    const written = file && isFile(file) ? yield* dataUrlOf(file, url) : rebase(url, folder, context.folder);
    setCssUrl(edits, css, reference, written);
  }
  return cssmin ? yield* minified('css', edits.apply(css), { filename }, context) : edits.apply(css);
}

exports.inlineSheet = inlineSheet;
