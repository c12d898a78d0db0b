'use strict';
const { collectInFile, collectInText } = require('../tools/tasks/collect-css/collect.js');
const { checked, forFile, forText } = require('../tools/tasks/collect-css/schema.js');
const { twins } = require('../native/twins.js');
const { requireText } = require('../tools/common/validate.js');

const [collectCSS, collectCSSSync] = twins(
  /**
   * @param {string | Uint8Array} html
   * @param {import('../../types/collect-css').CollectCssOptions} [options]
   */
  function* (html, options = {}) {
    requireText(html);
    return yield* collectInText(html, checked(options, forText));
  },
);

const [collectCssInFile, collectCssInFileSync] = twins(
  /**
   * @param {string} file
   * @param {import('../../types/collect-css').CollectCssInFileOptions} [options]
   */
  function* (file, options = {}) {
    if (typeof file !== 'string')
      throw Object.assign(new TypeError('the path must be a string'), { code: 'invalid-input' });
    return yield* collectInFile(file, checked(options, forFile));
  },
);

module.exports = { collectCSS, collectCSSSync, collectCssInFile, collectCssInFileSync };
