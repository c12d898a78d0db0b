'use strict';
// What one task writes in place of its block.
const path = require('node:path');
const { format } = require('node:util');
const { isLocal, slashed, splitUrl } = require('../common/urls.js');

/**
 * A task is its own `src` unless it is an object that has one, or a template.
 * @param {any} task
 * @returns {{ src: unknown, tpl?: string }}
 */
function partsOf(task) {
  if (task == null) throw new TypeError(`a task cannot be ${task}`);
  return task.src !== undefined || task.tpl !== undefined ? { src: task.src ?? null, tpl: task.tpl } : { src: task };
}

/** @param {string} value */
function tagFor(value) {
  const extension = value.split('?')[0].toLowerCase().split('.').at(-1);
  if (extension === 'js') return `<script src="${value}"></script>`;
  return extension === 'css' ? `<link rel="stylesheet" href="${value}">` : value;
}

/**
 * Whether a value names a file, as opposed to being a URL, markup or prose.
 * @param {string} value
 */
function isPath(value) {
  if (!(isLocal(value) || path.win32.isAbsolute(value)) || /^[/\\]{2}|[<>\n]/.test(value)) return false;
  const written = splitUrl(value).path;
  return (/\s/.test(written) ? /\.(js|css)$/i : /\/|\.[a-z]\w*$/i).test(written);
}

/**
 * @param {string} value
 * @param {string} cwd
 * @param {string} pagePath
 */
function seenFromPage(value, cwd, pagePath) {
  if (!isPath(value)) return value;
  const { path: written, query, fragment } = splitUrl(value);
  const file = path.resolve(cwd, written);
  const isRootUrl = written.startsWith('/') && !file.startsWith(path.join(path.resolve(cwd), path.sep));
  return isRootUrl ? value : slashed(path.relative(path.dirname(pagePath), file)) + query + fragment;
}

/**
 * The output items of a task that holds no stream. None means that the block is unassigned.
 * @param {unknown} task
 * @param {string} [pagePath] For `%f` and `%e`.
 * @param {{ resolveFrom?: string }} [options] With `resolveFrom`, paths start in that folder and are spelled for the page.
 * @returns {string[]}
 */
function itemsOf(task, pagePath = '', { resolveFrom } = {}) {
  const { src, tpl } = partsOf(task);
  if (tpl) {
    const { name, ext } = path.parse(pagePath);
    /** @param {string} percent How a percent sign in the page's name is written. */
    const filled = (percent) => tpl.replace(/%[fe]/g, (code) => (code === '%f' ? name : ext).replaceAll('%', percent));
    if (src === null) return [filled('%')];
    return [src].flat().map((element) => format(filled('%%'), ...[element].flat()));
  }
  if (src === null && tpl === '') return [''];
  return [src].flat(Infinity).map((value) => {
    if (typeof value !== 'string')
      throw new TypeError(`a task without "tpl" takes strings, not ${format('%O', value)}`);
    return tagFor(resolveFrom === undefined ? value : seenFromPage(value, resolveFrom, pagePath));
  });
}

module.exports = { itemsOf, partsOf };
