'use strict';
const fs = require('node:fs');
const path = require('node:path');
const { decode } = require('../../native/text.js');
const { rebase } = require('../common/urls.js');

/**
 * @typedef {import('../../../types/collect-css').CollectCssOptions<any>} Options
 * @typedef {ReturnType<typeof settingsOf>} Settings
 */

/** @param {import('../../../types/collect-css').CollectedUrl} found */
const getUpdatedUrl = ({ url, sourceDir, destDir }) => rebase(url, sourceDir, destDir);

/** @param {Options} options */
function settingsOf(options) {
  const baseDir = options.baseDir || '.';
  const sourceDir = options.sourceDir || baseDir;
  const destDir = path.resolve(options.destDir || baseDir);
  const sheetFile = path.resolve(destDir, `${options.cssFile || 'style'}.css`);
  /** @param {'collectStyle' | 'removeEmptyRef' | 'removeEmptyStyle' | 'warnNotFound'} name */
  const isOn = (name) => !(name in options) || Boolean(options[name]);
  const { updateUrl } = options;
  return {
    sourceDir: path.resolve(fs.existsSync(sourceDir) ? sourceDir : '.'),
    destDir,
    /** The path of the merged sheets, up to their number. */
    stem: sheetFile.slice(0, -'.css'.length),
    /** The folder that the URLs of the merged rules start from. */
    sheetDir: options.include ? destDir : path.dirname(sheetFile),
    include: Boolean(options.include),
    skipped: [options.skipCssFile || []].flat(),
    minify: Boolean(options.minifyCss),
    updateUrl: typeof updateUrl === 'function' ? updateUrl : updateUrl ? getUpdatedUrl : null,
    collectStyle: isOn('collectStyle'),
    removeEmptyRef: isOn('removeEmptyRef'),
    removeEmptyStyle: isOn('removeEmptyStyle'),
    warnNotFound: isOn('warnNotFound'),
    encoding: options.encoding,
  };
}

/**
 * A text in an `encoding` that the user names is stored as UTF-8. Any other keeps its own.
 * @param {Buffer} bytes
 * @param {'html' | 'css'} language
 * @param {BufferEncoding} [encoding]
 * @returns {ReturnType<typeof decode>}
 */
function decodeAs(bytes, language, encoding) {
  if (!encoding || ['utf8', 'utf-8'].includes(encoding.toLowerCase())) return decode(bytes, language);
  return decode(Buffer.from(bytes.toString(encoding)));
}

module.exports = { decodeAs, getUpdatedUrl, settingsOf };
