'use strict';
// The errors before a comparison, and after one that a build waits for.
const { GroundupError } = require('../../native/errors.js');
const { isIn, realPath } = require('../common/paths.js');
const { count } = require('../common/terminal.js');
const { isFolder } = require('./sites.js');

/** @param {{ source: string, target: string }} folders */
function requireBuilt({ source, target }) {
  if (!isFolder(source))
    throw new GroundupError({ code: 'missing-file', message: `the source ${source} is not a folder`, file: source });
  if (!isFolder(target)) {
    const message = `the target ${target} is not a folder`;
    throw new GroundupError({ code: 'missing-file', message, file: target, hint: 'Build the site first.' });
  }
  if (isIn(realPath(source), realPath(target))) {
    const message = `the target ${target} is or holds the source ${source}`;
    throw new GroundupError({ code: 'invalid-target', message });
  }
}

/**
 * @param {import('../../../index').VerifyResult} verified
 * @param {string} target
 */
function requireSame(verified, target) {
  if (verified.same) return;
  const failed = verified.pages.filter(({ status }) => status === 'differs' || status === 'missing');
  const named = failed.length > 0 ? failed : verified.pages.filter(({ status }) => status === 'unproven');
  const [{ page, steps, differences }] = named;
  const verdict = failed.length > 0 ? 'would change' : 'cannot be compared';
  const place = steps.length > 0 ? `${page}, after "${steps.join(', ')}"` : page;
  const message = `${count(named, 'page')} ${verdict}, so ${target} is left as it was. In ${place}: ${differences[0]}`;
  const hint =
    failed.length > 0
      ? 'Turn off the option that causes it. Name a page that is meant to change in verify: { exclude }.'
      : 'Correct the URLs, or set base, searchPaths or prefixes.';
  throw Object.assign(new GroundupError({ code: 'not-verified', message, hint }), { verified });
}

module.exports = { requireBuilt, requireSame };
