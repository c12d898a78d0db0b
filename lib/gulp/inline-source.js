'use strict';
const path = require('node:path');
const { checkOptions } = require('../api/inline-source.js');
const { decode } = require('../native/text.js');
const { inlinePage } = require('../tools/tasks/inline-source/run.js');
const { drive } = require('../native/twins.js');
const { fileTransform } = require('../compat/shared/vinyl/transform.js');

/**
 * URLs start from each page's own folder, and `/x` from `file.base`. `rootpath` takes the place of both.
 * @param {import('../../types/inline-source').InlineSourceOptions} [options]
 */
function inlineSource(options = {}) {
  const checked = checkOptions(options);
  return fileTransform('groundup-native', async (file) => {
    const { text, encode } = decode(file.contents, 'html');
    const own = { rootpath: path.dirname(file.path), htmlpath: file.path, ...checked };
    const siteRoot = checked.rootpath ?? file.base;
    // An encoding spells a character that it lacks as an entity.
    const escapesCode = encode('\u{1F600}').includes('&#');
    file.contents = encode(await drive(inlinePage(text, own, { limits: checked, escapesCode, siteRoot })));
    return file;
  });
}

exports.inlineSource = inlineSource;
