'use strict';
const { asBytes } = require('../api/inline.js');
const { validateOptions } = require('../tools/options/table.js');
const { drive } = require('../native/twins.js');
const { fileTransform } = require('../compat/shared/vinyl/transform.js');
const { isPage, report } = require('../compat/shared/vinyl/pages.js');

/** @param {import('../../types/gulp').InlineOptions} [options] */
function inline(options = {}) {
  validateOptions('inline', options);
  return fileTransform('groundup-native', async (file) => {
    if (!isPage(file)) return file;
    const { bytes, warnings } = await drive(
      asBytes(file.contents, { source: file.base, ...options, filename: file.path }),
    );
    report(file, warnings);
    file.contents = bytes;
    return file;
  });
}

exports.inline = inline;
