'use strict';
// Makes one sheet fit to stand among others: its imports inlined, its URLs updated, and its blocks closed.
const path = require('node:path');
const { flattenCss } = require('../../native/code.js');
const { isFile } = require('../common/files.js');
const { scanCss } = require('../../native/scan.js');
const { isLocal, pathOf, rebase } = require('../common/urls.js');
const { respellRules, rulesOf, valueWith } = require('../respell/rules.js');
const { scanStrictly } = require('../respell/strict-scan.js');

/**
 * @template R
 * @typedef {import('../../native/twins.js').Steps<R>} Steps
 */
/**
 * @typedef {import('./select.js').Item} Item
 * @typedef {import('./settings.js').Settings} Settings
 * @typedef {import('../../native/scan.js').CssScan} CssScan
 *
 * @typedef {object} Piece An item, or the part of it from one remaining `@import` to the next.
 * @property {Item} item
 * @property {string} text
 * @property {boolean} leads It has an at-rule that counts only at the start of a sheet.
 * @property {boolean} isAlone It cannot share a sheet.
 * @property {{ ref: string, file: string }[]} missing Its imports of files that do not exist.
 */

/** @param {string} url */
const quoted = (url) => `"${url.replaceAll('\\', '\\\\').replaceAll('"', '\\"').replaceAll('\n', '\\a ')}"`;

/**
 * @param {string} css
 * @param {CssScan} scan
 * @param {(url: string) => unknown} update
 * @returns {Steps<string>}
 */
function* updateUrls(css, scan, update) {
  const rules = rulesOf(css, scan);
  /** @type {Map<import('../respell/rules.js').Declaration, string>} */
  const values = new Map();
  for (const declaration of rules.flatMap((rule) => rule.declarations)) {
    /** @type {[import('../../native/scan.js').Range, string][]} */
    const replacements = [];
    for (const { url, range, whole } of declaration.references) {
      const answer = yield update(url);
      const text = quoted(typeof answer === 'string' ? answer : url);
      replacements.push([whole, whole.start === range.start ? text : `url(${text})`]);
    }
    if (replacements.length > 0) values.set(declaration, valueWith(css, declaration, replacements));
  }
  return respellRules(css, rules, values);
}

/**
 * Whether the end of a sheet would swallow the start of the next.
 * @param {string} css
 * @param {CssScan} scan
 */
function breaksOff(css, { problem, statements }) {
  const last = statements.at(-1);
  return (
    problem !== null || last?.role === 'dangling' || (last?.role === 'directive' && css[last.range.end - 1] !== ';')
  );
}

/**
 * @param {Item} item
 * @param {string} text
 * @param {CssScan} scan
 * @param {{ from: string, to: string }} folders
 * @returns {Piece}
 */
function pieceOf(item, text, { imports, statements }, { from, to }) {
  const outermost = statements.filter(({ depth }) => depth === 0);
  const hasNamespace = outermost.some(({ name }) => name === '@namespace');
  // A stray brace would close a block round the sheet, and an import is not valid in one.
  const fitsInBlock = !outermost.some(({ role, name }) => role === 'open' && name === '}') && imports.length === 0;
  const missing = imports
    .map(({ reference }) => reference.url)
    .filter((url) => isLocal(url) && !url.startsWith('/'))
    .map((url) => ({ ref: rebase(url, to, from), file: path.resolve(to, pathOf(url)) }))
    .filter(({ file }) => !isFile(file));
  return {
    item,
    text,
    leads: imports.length > 0,
    isAlone: hasNamespace || (item.media !== '' && !fitsInBlock),
    missing,
  };
}

/**
 * @param {Item} item
 * @param {Settings} settings
 * @returns {Steps<Piece[]>}
 */
function* piecesOf(item, { sourceDir, sheetDir, updateUrl }) {
  const file = item.file ?? path.join(sourceDir, item.label);
  const folders = { from: path.dirname(file), to: sheetDir };
  const scan = yield* updateUrl ? scanStrictly(item.text, file) : scanCss(item.text, { statements: true });
  let text = item.text;
  if (updateUrl) {
    text = yield* updateUrls(text, scan, (url) => updateUrl({ url, sourceDir: folders.from, destDir: sheetDir }));
  }
  // Imported sheets are rebased whatever `updateUrl` says, since their URLs worked from where they were.
  const importsEnd = scan.imports.at(-1)?.range.end ?? 0;
  const parts = importsEnd > 0 ? (yield* flattenCss([[file, text.slice(0, importsEnd)]], sheetDir)).parts : [''];
  let rest = text.slice(importsEnd);
  if (breaksOff(item.text, scan)) rest = (yield* flattenCss([[file, rest]], folders.from)).parts.join('');
  parts[parts.length - 1] += rest;
  const pieces = [];
  for (const part of parts) {
    pieces.push(pieceOf(item, part, importsEnd > 0 ? yield* scanCss(part, { statements: true }) : scan, folders));
  }
  return pieces;
}

exports.piecesOf = piecesOf;
