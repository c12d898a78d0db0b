'use strict';
// The two occasions for a comparison: a target that has been built, and a build that waits to be put in place.
const { GroundupError } = require('../../native/errors.js');
const { isIn, realPath } = require('../common/paths.js');
const { count } = require('../common/terminal.js');
const { verifySite } = require('./main.js');
const { isFolder } = require('./sites.js');

/**
 * @param {import('./main.js').Options} options
 * @param {() => Promise<import('./main.js').Circumstances>} circumstances For once the folders are known to be sound.
 */
async function verifyTarget(options, circumstances) {
  const { source, target } = options;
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
  return verifySite(options, await circumstances());
}

/**
 * Throws unless the staged site is the same as its source.
 * @type {typeof verifySite}
 */
async function verifyStage(options, circumstances) {
  const verified = await verifySite(options, circumstances);
  if (verified.same) return verified;
  const failed = verified.pages.filter(({ status }) => status === 'differs' || status === 'missing');
  const named = failed.length > 0 ? failed : verified.pages.filter(({ status }) => status === 'unproven');
  const [{ page, steps, differences }] = named;
  const verdict = failed.length > 0 ? 'would change' : 'cannot be compared';
  const place = steps.length > 0 ? `${page}, after "${steps.join(', ')}"` : page;
  const message = `${count(named, 'page')} ${verdict}, so ${options.target} is left as it was. In ${place}: ${differences[0]}`;
  const hint =
    failed.length > 0
      ? 'Turn off the option that causes it. Name a page that is meant to change in verify: { exclude }.'
      : 'Correct the URLs, or set base, searchPaths or prefixes.';
  throw Object.assign(new GroundupError({ code: 'not-verified', message, hint }), { verified });
}

module.exports = { verifyStage, verifyTarget };
