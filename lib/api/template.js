'use strict';
const { defineHtmlCompiler } = require('../browser/template/html-compiler.js');
const { parse } = require('../tools/templates/parse.js');
const { link } = require('../browser/template/runtime.js');
const { isRecord, requireText, rules, validate } = require('../tools/common/validate.js');

/** @type {import('../tools/common/validate.js').Rule} */
const templates = {
  expected: 'an object of strings or render functions',
  accepts: (value) =>
    isRecord(value) && Object.values(value).every((/** @type {any} */ one) => typeof one === 'string' || one?.tree),
};
const locale = { expected: 'an object', accepts: isRecord };

/** @param {unknown} input */
function treeOf(input) {
  requireText(input);
  return parse(typeof input === 'string' ? input : require('../native/text.js').decode(input, 'html').text);
}

/**
 * @param {string | Uint8Array} text
 * @param {import('../../index').RenderOptions} [options]
 * @returns {import('../../index').Render}
 */
function compileTemplate(text, options = {}) {
  validate(options, { templates, locale });
  return link(treeOf(text), options, parse);
}

/**
 * @param {string | Uint8Array} text
 * @param {import('../../index').PrecompileOptions} [options]
 */
function precompileTemplate(text, options = {}) {
  validate(options, { templates, runtime: rules.text });
  const template = { tree: treeOf(text), templates: options.templates };
  return require('../tools/templates/precompile.js').moduleOf(template, parse, options.runtime);
}

const HtmlCompiler = defineHtmlCompiler(parse);

module.exports = { HtmlCompiler, compileTemplate, precompileTemplate };
