'use strict';
// The CSS of a page: linked sheets, and the files that `url()` names.
const path = require('node:path');
const { flattenCss } = require('../../native/code.js');
const { Edits } = require('../../native/edits.js');
const { readText } = require('../../tools/common/files.js');
const { compileLess } = require('../../tools/sheets/less.js');
const { scanCss, textOf } = require('../../native/scan.js');
const { errorAt } = require('../../native/text.js');
const { slashed } = require('../../tools/common/urls.js');

/**
 * @template R
 * @typedef {import('../../native/twins.js').Steps<R>} Steps
 */
/**
 * @typedef {import('./assets.js').Assets} Assets
 * @typedef {import('../../native/scan.js').CssScan} CssScan
 * @typedef {{ file: string, text: string, offset: number }} Place Where some CSS starts in the text of a file.
 */

/** With a server tag, or the CDATA marks of inline SVG, a text is not yet the CSS that a browser will read. */
const NOT_YET_CSS = ['{{', '{%', '<%', '<?', '<![CDATA['];

/**
 * @param {string} css
 * @param {CssScan} scan
 * @returns {{ reason: string, offset: number } | undefined}
 */
function syntaxFault(css, { problem, statements }) {
  if (NOT_YET_CSS.some((opener) => css.includes(opener))) return undefined;
  if (problem) {
    const above = css.split('\n', (problem.line ?? 1) - 1);
    const offset = above.reduce((sum, line) => sum + line.length + 1, (problem.column ?? 1) - 1);
    return { reason: 'this is never closed', offset };
  }
  const stray = statements.find(({ role, name, range }) =>
    name === ';' ? false : role === 'dangling' || (role === 'declaration' && !textOf(css, range).includes(':')),
  );
  return stray && { reason: 'this is neither a rule nor a declaration', offset: stray.range.start };
}

/**
 * Throws on bad syntax.
 * @param {string} css
 * @param {Place} place
 * @param {boolean} [declarations]
 * @returns {Steps<CssScan>}
 */
function* scanStrictly(css, place, declarations) {
  const scan = yield* scanCss(css, { declarations, statements: true });
  const fault = syntaxFault(css, scan);
  if (!fault) return scan;
  const error = errorAt({ code: 'syntax', message: fault.reason }, { ...place, offset: place.offset + fault.offset });
  throw Object.assign(error, { name: 'CssSyntaxError', reason: fault.reason, filename: place.file });
}

/**
 * Notes what a sheet imports at any depth, and throws on what joining would only warn of.
 * @param {string} file
 * @param {string} text
 * @param {Assets} assets
 * @returns {Steps<void>}
 */
function* checkImports(file, text, assets) {
  const sheets = new Map([[file, text]]);
  for (const [importer, css] of sheets) {
    for (const { reference } of (yield* scanStrictly(css, { file: importer, text: css, offset: 0 })).imports) {
      const imported = assets.find(reference.url, path.dirname(importer));
      try {
        if (imported && !sheets.has(imported)) sheets.set(imported, readText(imported, 'css').text);
      } catch (/** @type {any} */ error) {
        throw Object.assign(error, { filename: importer });
      }
    }
  }
}

/**
 * @param {string} file
 * @param {Assets} assets
 * @returns {Steps<string[]>} More than one sheet where a remote import has to stay after other rules.
 */
function* linkedCss(file, assets) {
  const { text } = readText(file, 'css');
  yield* checkImports(file, text, assets);
  try {
    return (yield* flattenCss([[file, text]], assets.folder)).parts;
  } catch (/** @type {any} */ error) {
    throw Object.assign(error, { filename: file });
  }
}

/**
 * @param {string} file
 * @param {Assets} assets
 * @param {object} options
 * @returns {Steps<string[]>}
 */
function* linkedLess(file, assets, options) {
  const folder = slashed(path.relative(assets.folder, path.dirname(file)));
  const own = { filename: file, rootpath: folder && `${folder}/`, relativeUrls: true, async: true };
  const { css, files } = yield compileLess(readText(file, 'css').text, { ...options, ...own });
  for (const imported of files) assets.files.add(imported);
  return [css];
}

/**
 * @param {string} css
 * @param {CssScan} scan
 * @param {Assets} assets
 * @returns {Steps<string>}
 */
function* embedUrls(css, { references }, assets) {
  const edits = new Edits();
  for (const { url, range, whole } of references) {
    const file = whole.start < range.start && assets.find(url);
    const quote = '"\''.includes(css[range.start]) ? css[range.start] : '';
    if (file) edits.replace(range, quote + (yield* assets.dataUrl(file)) + quote);
  }
  return edits.apply(css);
}

module.exports = { embedUrls, linkedCss, linkedLess, scanStrictly };
