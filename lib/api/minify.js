'use strict';
const { minified } = require('../native/code.js');
const { twins } = require('../native/twins.js');
const { schema, settings } = require('../tools/options/settings.js');
const { requireText, rules, validate } = require('../tools/common/validate.js');

const forPages = { minify: schema.minify, targets: schema.targets, filename: rules.text };
const forSheets = { ...forPages, sourceMaps: schema.sourceMaps };

/**
 * @param {'minifyHtml' | 'minifyCss' | 'minifyJs'} job
 * @param {Record<string, import('../tools/common/validate.js').Rule>} known
 */
function minifier(job, known) {
  /**
   * @param {string | Uint8Array} text
   * @param {import('../../index').MinifyJsOptions} [options]
   * @returns {import('../native/twins.js').Steps<import('../../index').MinifyResult>}
   */
  return function* minify(text, options = {}) {
    requireText(text);
    validate(options, known);
    const { filename, module = filename?.toLowerCase().endsWith('.mjs') } = options;
    return yield* minified(job, { ...settings({ ...options, hash: false }), filename, module }, text);
  };
}

const [minifyHtml, minifyHtmlSync] = twins(minifier('minifyHtml', forPages));
const [minifyCss, minifyCssSync] = twins(minifier('minifyCss', forSheets));
const [minifyJs, minifyJsSync] = twins(minifier('minifyJs', { ...forSheets, module: rules.flag }));

module.exports = { minifyHtml, minifyHtmlSync, minifyCss, minifyCssSync, minifyJs, minifyJsSync };
