'use strict';
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { writeAtomically } = require('../tools/common/files.js');
const { GroundupError } = require('../native/errors.js');
const { comparePage } = require('../tools/verify/compare.js');
const { launch } = require('../tools/verify/launch.js');
const { pagesOf } = require('../tools/verify/pages.js');
const { isFolder, sourceSite, targetSite } = require('../tools/verify/sites.js');
const { steady } = require('../tools/verify/steady.js');
const { isIn, realPath } = require('../tools/common/paths.js');
const { FolderBuild, foldersOf } = require('../tools/builds/folder.js');
const { validateAdded, withDefaults } = require('../tools/options/table.js');

/** @typedef {import('../../index').VerifiedPage} VerifiedPage */

const LONGEST_TIMER_MS = 2 ** 31 - 1;

/**
 * @param {{ source: string, target: string }} folders
 * @returns {string[]} Their real paths.
 */
function checkFolders({ source, target }) {
  if (!isFolder(source))
    throw new GroundupError({ code: 'missing-file', message: `the source ${source} is not a folder`, file: source });
  if (!isFolder(target)) {
    const message = `the target ${target} is not a folder`;
    throw new GroundupError({ code: 'missing-file', message, file: target, hint: 'Build the site first.' });
  }
  if (isIn(realPath(source), realPath(target)))
    throw new GroundupError({
      code: 'invalid-target',
      message: `the target ${target} is or holds the source ${source}`,
    });
  return [source, target].map(realPath);
}

/**
 * Pictures in the source or the target would be published.
 * @param {string} folder
 * @param {string[]} sites
 */
function checkPictures(folder, sites) {
  if (!sites.some((site) => isIn(realPath(folder), site))) return;
  const message = `pictures must be a folder outside the source and the target, which ${folder} is not`;
  throw new GroundupError({ code: 'invalid-option', message });
}

/**
 * @param {import('../../index').VerifyOptions} [options]
 * @returns {Promise<import('../../index').VerifyResult>}
 */
async function verify(options = {}) {
  // A build checks its options when it is set up, and does nothing until it is run.
  const build = new FolderBuild(validateAdded('verify', options));
  const folders = foldersOf(options);
  const [source, target] = checkFolders(folders);
  checkPictures(options.pictures ?? os.tmpdir(), [source, target]);
  const [original, built] = [sourceSite(source, options), targetSite(source, target, options)];
  original.base = built.base = await build.base();
  let names = pagesOf(source, target, { ...options, ...folders });
  if (options.layouts) {
    const { pages, bodies } = await require('../tools/verify/layouts.js').expandLayouts(names, {
      ...options,
      ...folders,
    });
    [names, original.bodies] = [pages, bodies];
  }
  // A browser cannot show a server's templates.
  names = names.filter((page) => original.find(page)?.type.includes('html'));
  if (names.length === 0) {
    const message = `the source ${folders.source} has no HTML page to compare`;
    throw new GroundupError({ code: 'missing-file', message, hint: 'Check source, pages and exclude.' });
  }

  let folder = options.pictures;
  /** @type {(name: string, picture?: Buffer) => string | null} */
  function keep(name, picture) {
    if (!picture) return null;
    folder ??= fs.mkdtempSync(path.join(os.tmpdir(), 'groundup-verify-'));
    const file = path.resolve(folder, name);
    checkPictures(path.dirname(file), [source, target]);
    writeAtomically(file, picture);
    return file;
  }

  const method = { ...steady, timeout: Math.min(withDefaults('verify', options).timeout, LONGEST_TIMER_MS) };
  const browser = await launch();
  /** @type {(page: string) => Promise<VerifiedPage>} */
  async function verifyPage(page) {
    if (!built.find(page))
      return {
        page,
        status: 'missing',
        differences: ['the target has no such page'],
        pictures: { before: null, after: null },
      };
    const { before, after, ...verdict } = await comparePage(browser, [original, built], page, method);
    return {
      page,
      ...verdict,
      pictures: { before: keep(`${page}.before.png`, before), after: keep(`${page}.after.png`, after) },
    };
  }

  try {
    const pages = [];
    for (const name of names) {
      const page = await verifyPage(name);
      pages.push(page);
      await options.onPage?.(page);
    }
    return { same: pages.every(({ status }) => status === 'same' || status === 'unstable'), pages };
  } finally {
    await browser.close();
  }
}

exports.verify = verify;
