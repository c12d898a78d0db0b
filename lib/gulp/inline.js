'use strict';
const { asBytes, schema } = require('../api/inline.js');
const { validate } = require('../tools/common/validate.js');
const { drive } = require('../native/twins.js');
const { fileTransform } = require('../compat/shared/vinyl/transform.js');
const { isPage, report } = require('../compat/shared/vinyl/pages.js');

/** @param {import('./types').InlineOptions} [options] */
function inline(options = {}) {
  validate(options, schema);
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
