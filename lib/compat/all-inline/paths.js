'use strict';
// The URLs that `read` is given for what a sheet or frame refers to.

/** @typedef {import('../../../types/compat/all-inline').ReadFunction} ReadFunction */

/** @param {string | null | undefined} parent */
const hasFolder = (parent) => Boolean(parent?.includes('/', 1));

/**
 * `..` stays as it is, for the reader to resolve.
 * @param {string} parent
 * @param {string} src
 */
function resolve(parent, src) {
  if (!hasFolder(parent) || /^([a-z][\w+.-]*:|\/\/)/i.test(src)) return src;
  if (src.startsWith('/')) return (/^\w+:\/\/[^/]+/.exec(parent)?.[0] ?? '') + src;
  return parent.slice(0, parent.lastIndexOf('/') + 1) + src;
}

/**
 * The one spelling that all the routes to a file share.
 * @param {string} url
 */
function normalize(url) {
  /** @type {string[]} */
  const parts = [];
  for (const part of url.split('/')) {
    if (part === '..' && parts.at(-1) && parts.at(-1) !== '..') parts.pop();
    else if (part !== '.') parts.push(part);
  }
  return parts.join('/');
}

/**
 * @param {string | null | undefined} parent
 * @param {ReadFunction} read
 * @returns {ReadFunction}
 */
const wrapRead = (parent, read) =>
  parent && hasFolder(parent) ? (src, kind) => read(resolve(parent, src), kind) : read;

module.exports = { normalize, resolve, wrapRead };
