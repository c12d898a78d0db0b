'use strict';
// The passes over a sheet, and the rebasing of an inlined one.
const path = require('node:path');
const { Edits } = require('../../native/edits.js');
const { scanCss, textOf } = require('../../native/scan.js');
const { isLocal, rebase } = require('../../tools/common/urls.js');
const { scanSheet, setCssUrl, shifted } = require('../shared/inlining.js');
const { typeOfUrl } = require('./extensions.js');

/**
 * @typedef {import('./page.js').Pass} Pass
 * @typedef {import('../../native/scan.js').CssStatement} CssStatement
 */

const AS_VALUE = 'x:';

/**
 * Less variables, mixin calls and the indented syntaxes hold URLs outside what CSS calls a declaration.
 * @param {string} css
 */
function* scanAnySheet(css) {
  const sheet = yield* scanSheet(css);
  for (const { role, name, range } of sheet.statements) {
    const text = textOf(css, range);
    const isValue = role === 'dangling' || (role === 'directive' && name !== '@import' && name !== '@namespace');
    if (!isValue || !text.includes('url(')) continue;
    const { references } = yield* scanCss(AS_VALUE + text, { declarations: true });
    sheet.references.push(...shifted(references, range.start - AS_VALUE.length));
  }
  return sheet;
}

/** @type {Pass} */
function* inlineAssets(processor, css) {
  const edits = new Edits();
  for (const { url, range, whole } of (yield* scanAnySheet(css)).references) {
    const type = typeOfUrl(url);
    const isFunction = whole.start < range.start;
    if (!isFunction || !['img', 'font', 'svg'].includes(type) || !processor.option[type]) continue;
    const result = processor.getInlineResult(url, { svg: { useSource: false } });
    if (result) edits.replace(whole, `url(${result.data})`);
  }
  return edits.apply(css);
}

/** @type {Pass} */
function* inlineImports(processor, css) {
  const edits = new Edits();
  for (const { range, reference, conditions } of (yield* scanSheet(css)).imports) {
    const result = processor.getInlineResult(reference.url);
    if (!result) continue;
    const rules = processor.rebaseCSS(result, processor.file);
    edits.replace(
      range,
      conditions.reduceRight((inner, condition) => `${condition} {${inner}}`, rules),
    );
  }
  return edits.apply(css);
}

/**
 * The `src='...'` arguments of Internet Explorer's filters, which have a syntax of their own.
 * @param {string} css
 * @param {CssStatement} statement
 */
function filterSources(css, { role, name, range }) {
  if (role !== 'declaration' || !name.endsWith('filter')) return [];
  return Array.from(textOf(css, range).matchAll(/\bsrc\s*=\s*('[^']+'|"[^"]+")/g), ({ 0: whole, 1: quoted, index }) => {
    const end = range.start + index + whole.length;
    return { url: quoted.slice(1, -1), range: { start: end - quoted.length, end } };
  });
}

/**
 * @param {string} root
 * @returns {import('../../../types/compat/inline-resource').RebaseTools}
 */
const rebaseTools = (root) => ({
  isLocal,
  resolve: (url, fromFile) =>
    isLocal(url) && !url.startsWith('/') ? path.posix.join('/', path.posix.dirname(fromFile), url) : url,
  rebase: (url, fromFile, toFile) => rebase(url, path.resolve(root, fromFile, '..'), path.resolve(root, toFile, '..')),
});

/**
 * @param {string} css
 * @param {string} fromFile
 * @param {string} toFile
 * @param {import('../../../types/compat/inline-resource').Processor['option']} option
 */
function* rebaseSheet(css, fromFile, toFile, option) {
  const setting = Object(option.css).rebase;
  if (!setting) return css;
  const tools = rebaseTools(option.root);
  const move = typeof setting === 'function' ? setting : setting.absolute ? tools.resolve : tools.rebase;
  const { references, imports, statements } = yield* scanAnySheet(css);
  const filters = statements.flatMap((statement) => filterSources(css, statement));
  const edits = new Edits();
  for (const reference of [...imports.map((rule) => rule.reference), ...references, ...filters]) {
    if (typeof setting.ignore === 'function' && setting.ignore(reference.url, fromFile, toFile)) continue;
    setCssUrl(edits, css, reference, String(move.call(tools, reference.url, fromFile, toFile) ?? reference.url));
  }
  return edits.apply(css);
}

module.exports = { inlineAssets, inlineImports, rebaseSheet };
