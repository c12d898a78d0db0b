'use strict';
// From the path of a URL to a file in a target, and never to one outside it.
const fs = require('node:fs');
const path = require('node:path');
const { mediaTypes } = require('../../native/media.js');
const { driveSync } = require('../../native/twins.js');
const { isIn } = require('../common/paths.js');

/** @typedef {{ file: string, size: number, stamp: string, type: string, isIndex: boolean }} Found */

/** A build's unfinished files, and what a map's target holds when it is the project's own folder. */
const PRIVATE = /^\.(groundup-stage-|git$|env($|\.))/i;

/**
 * @param {string} pathname As it was sent.
 * @returns {string | undefined} Decoded, with single slashes and none in front. Nothing if it is not a plain path.
 */
function nameFrom(pathname) {
  if (!pathname.startsWith('/')) return undefined;
  try {
    const parts = pathname.split(/\/+/).slice(1).map(decodeURIComponent);
    const isPlain = (/** @type {string} */ part) =>
      part !== '.' && part !== '..' && !['/', '\\', '\0'].some((mark) => part.includes(mark));
    return parts.every(isPlain) ? parts.join('/') : undefined;
  } catch {
    return undefined;
  }
}

/**
 * @param {string} target
 * @param {string} name
 */
function inside(target, name) {
  try {
    const root = fs.realpathSync.native(target);
    const file = fs.realpathSync.native(path.join(root, name));
    if (
      !isIn(file, root) ||
      path
        .relative(root, file)
        .split(path.sep)
        .some((part) => PRIVATE.test(part))
    )
      return undefined;
    return { file, details: fs.statSync(file, { bigint: true }) };
  } catch {
    return undefined;
  }
}

/**
 * @param {string[]} targets The first that has the file gives it.
 * @param {string} name From `nameFrom`.
 * @returns {Found | undefined}
 */
function locate(targets, name) {
  for (const target of targets) {
    const named = inside(target, name);
    const isIndex = Boolean(named?.details.isDirectory());
    const found = isIndex ? inside(target, path.join(name, 'index.html')) : named;
    if (!found?.details.isFile() || (!isIndex && name.endsWith('/'))) continue;
    const { ino, size, mtimeNs, ctimeNs } = found.details;
    const type = driveSync(mediaTypes(isIndex ? 'index.html' : name)).byName ?? 'application/octet-stream';
    return { file: found.file, size: Number(size), stamp: [ino, size, mtimeNs, ctimeNs].join(), type, isIndex };
  }
  return undefined;
}

module.exports = { locate, nameFrom };
