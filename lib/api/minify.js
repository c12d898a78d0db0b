'use strict';
const { minified } = require('../native/code.js');
const { twins } = require('../native/twins.js');
const { settings } = require('../tools/options/settings.js');
const { validateOptions } = require('../tools/options/table.js');
const { requireText } = require('../tools/common/validate.js');

/** @param {import('../tools/options/table.js').Minifier} job */
function minifier(job) {
  /**
   * @param {string | Uint8Array} text
   * @param {import('../../index').MinifyJsOptions} [options]
   * @returns {import('../native/twins.js').Steps<import('../../index').MinifyResult>}
   */
  return function* minify(text, options = {}) {
    requireText(text);
    validateOptions(job, options);
    const { filename, module = filename?.toLowerCase().endsWith('.mjs') } = options;
    return yield* minified(job, { ...settings(job, options), filename, module }, text);
  };
}

const [minifyHtml, minifyHtmlSync] = twins(minifier('minifyHtml'));
const [minifyCss, minifyCssSync] = twins(minifier('minifyCss'));
const [minifyJs, minifyJsSync] = twins(minifier('minifyJs'));

module.exports = { minifyHtml, minifyHtmlSync, minifyCss, minifyCssSync, minifyJs, minifyJsSync };
