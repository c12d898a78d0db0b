'use strict';
// URLs as pages and sheets write them, by the rules of `src/source/url.rs`.
const path = require('node:path');

/**
 * `query` and `fragment` keep their `?` and `#`.
 * @param {string} url
 */
function splitUrl(url) {
  const [, pathname = '', query = '', fragment = ''] = /^([^?#]*)(\?[^#]*)?(#.*)?$/s.exec(url) ?? [];
  return { path: pathname, query, fragment };
}

/** @param {string} url */
const hasScheme = (url) => /^[a-z][a-z\d+.-]*:/i.test(url);

/**
 * On another host, as opposed to local or self-contained like `data:`.
 * @param {string} url
 */
const isRemote = (url) => /^(https?:|ftp:|[/\\]{2})/i.test(url);

/**
 * Names a file of the site, other than the document that it stands in.
 * @param {string} url
 */
const isLocal = (url) => /^[^#?]/.test(url) && !hasScheme(url) && !isRemote(url);

/**
 * The file path in a local URL: without the query and the fragment, and with its percent-escapes decoded.
 * @param {string} url
 */
function pathOf(url) {
  const written = splitUrl(url.trim()).path;
  try {
    return decodeURIComponent(written);
  } catch {
    return written;
  }
}

/** @param {string} filePath */
const slashed = (filePath) => filePath.replaceAll(path.sep, '/');

/**
 * A URL that was written in the folder `from`, spelled for the folder `to`. Only a relative one changes.
 * @param {string} url
 * @param {string} from
 * @param {string} to
 */
function rebase(url, from, to) {
  if (!isLocal(url) || url.startsWith('/')) return url;
  const { path: written, query, fragment } = splitUrl(url);
  return slashed(path.relative(to, path.resolve(from, written))) + query + fragment;
}

/**
 * What messages call a file: its path from the working folder, if it is in there.
 * @param {string} file
 */
function displayName(file) {
  const relative = path.relative('.', file);
  return slashed(relative.startsWith('..') ? path.resolve(file) : relative);
}

module.exports = { displayName, hasScheme, isLocal, isRemote, pathOf, rebase, slashed, splitUrl };
