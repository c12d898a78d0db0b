'use strict';
// The paths and URLs that tags hold. Either slash parts them, on every system.
const path = require('node:path');
const { hasScheme, isRemote } = require('../common/urls.js');

/** @param {string} written */
const forward = (written) => written.replace(/\\+/g, '/');

/**
 * Names something outside the site.
 * @param {string} written
 */
const isForeign = (written) =>
  hasScheme(written) || isRemote(written) || (!/^[./]/.test(written) && /https?:\/\/|www\./.test(written));

/**
 * @param {string} base
 * @param {string} fromRoot A path, which cannot climb above `base`.
 */
function urlUnder(base, fromRoot) {
  const rooted = path.posix.join('/', forward(fromRoot));
  return (base.endsWith('/') ? base.slice(0, -1) : base) + rooted;
}

module.exports = { forward, isForeign, urlUnder };
