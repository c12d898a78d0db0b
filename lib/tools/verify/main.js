'use strict';
// Compares a built site with its source: chooses the pages, runs them side by side, and keeps the pictures.
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { callAsync } = require('../../native/call.js');
const { GroundupError } = require('../../native/errors.js');
const { writeAtomically } = require('../common/files.js');
const { isIn, realPath } = require('../common/paths.js');
const { list, servedFolders } = require('../options/settings.js');
const { withDefaults } = require('../options/table.js');
const { launch } = require('./launch.js');
const { Ledger } = require('./ledger.js');
const { PageCheck } = require('./page.js');
const { pagesOf } = require('./pages.js');
const { sourceSite, targetSite } = require('./sites.js');
const { Scales } = require('./traffic.js');

/**
 * @typedef {import('../../../index').VerifiedPage} VerifiedPage
 * @typedef {import('../../../index').VerifyOptions & { source: string, target: string }} Options
 *
 * @typedef {object} Circumstances
 * @property {string} base The path at which the site is served.
 * @property {string} [reference] The folder to compare with, if that is not the source.
 * @property {string} [staged] The folder that holds the built site, if that is not in its target yet.
 * @property {{ done: number, total: number }} [progress] Gets the count of pages.
 */

const LONGEST_TIMER_MS = 2 ** 31 - 1;
/** Each has two tabs, which spend part of their time waiting for frames. */
const VIEWS_AT_ONCE = Math.min(os.availableParallelism() + 1, 8);
const HOME = 'index.html';

/**
 * Starts tasks in order, and only so many at a time.
 * @param {number} room
 * @returns {import('./page.js').Plan['inTurn']}
 */
function queue(room) {
  /** @type {((value?: unknown) => void)[]} */
  const waiting = [];
  let next = 0;
  return async (task) => {
    if (--room < 0) await new Promise((start) => waiting.push(start));
    try {
      return await task();
    } finally {
      if (++room <= 0) waiting[next++]();
    }
  };
}

/** The folder of the pictures, which is made when it gets the first. */
class Album {
  #folder;
  #sites;

  /**
   * @param {string | undefined} folder
   * @param {string[]} sites Pictures in these would be published.
   */
  constructor(folder, sites) {
    this.#folder = folder;
    this.#sites = sites;
    this.#check(folder ?? os.tmpdir());
  }

  /** @param {string} folder */
  #check(folder) {
    if (!this.#sites.some((site) => isIn(realPath(folder), site))) return;
    const message = `pictures must be a folder outside the source and the target, which ${folder} is not`;
    throw new GroundupError({ code: 'invalid-option', message });
  }

  /** @type {(name: string, picture?: Buffer) => string | null} */
  keep(name, picture) {
    if (!picture) return null;
    this.#folder ??= fs.mkdtempSync(path.join(os.tmpdir(), 'groundup-verify-'));
    const file = path.resolve(this.#folder, name);
    this.#check(path.dirname(file));
    writeAtomically(file, picture);
    return file;
  }
}

/**
 * @param {Options} options
 * @param {import('./sites.js').Site} original It gets the bodies of the pages that have layouts.
 */
async function pagesToCompare(options, original) {
  let names = pagesOf(realPath(options.source), realPath(options.target), options);
  if (options.layouts)
    ({ pages: names, bodies: original.bodies } = await require('./layouts.js').expandLayouts(names, options));
  // A browser cannot show a server's templates.
  names = names.filter((page) => original.find(page)?.type.includes('html'));
  if (names.length > 0) return names;
  const message = `the source ${options.source} has no HTML page to compare`;
  throw new GroundupError({ code: 'missing-file', message, hint: 'Check source, pages and exclude.' });
}

/**
 * With the settings under `verify` beside the others, which go first.
 * @param {Options} options
 * @returns {Options}
 */
function flattened(options) {
  const own = typeof options.verify === 'object' ? options.verify : {};
  const filled = Object.entries(own).filter(([name]) => Reflect.get(options, name) === undefined);
  return { ...options, ...Object.fromEntries(filled), exclude: [...list(options.exclude), ...list(own.exclude)] };
}

/** @type {(page: string, status: VerifiedPage['status'], differences: string[], like?: string) => VerifiedPage} */
const unopened = (page, status, differences, like) => ({
  page,
  status,
  differences,
  steps: [],
  stepsTaken: 0,
  weight: null,
  like: like ?? null,
  pictures: { before: null, after: null },
});

/** @param {VerifiedPage[]} pages */
function areSame(pages) {
  const count = (/** @type {string[]} */ ...wanted) => pages.filter(({ status }) => wanted.includes(status)).length;
  // One broken page among many is the site's own affair. Many are a sign that it was served wrongly.
  return count('differs', 'missing') === 0 && 2 * count('unproven') < pages.length;
}

/**
 * @param {Options} options They have been checked.
 * @param {Circumstances} circumstances
 * @returns {Promise<import('../../../index').VerifyResult>}
 */
async function verifySite(options, { base, reference, staged, progress = { done: 0, total: 0 } }) {
  const given = flattened(options);
  const { pictures, timeout, interact, all, onPage } = withDefaults('verify', given);
  const [source, target] = [options.source, options.target].map(realPath);
  const album = new Album(pictures, [source, target]);
  const asPublished = reference && targetSite(source, reference, { prefixes: options.prefixes });
  const original = { ...(asPublished || sourceSite(source, options)), base };
  const built = { ...targetSite(source, staged ?? target, options), base };
  const names = await pagesToCompare(reference ? { ...given, layouts: false } : given, original);
  const present = names.filter((page) => built.find(page)).sort((a, b) => Number(b === HOME) - Number(a === HOME));
  const sites = servedFolders({ ...options, base, source: reference ?? source, target: staged ?? target });
  const standIns = all ? [] : await callAsync('samplePages', { sites, pages: present });
  const likes = new Map(standIns.flatMap((index, at) => (index === null ? [] : [[present[at], present[index]]])));
  const opened = present.filter((page) => !likes.has(page));
  progress.total = opened.length;

  const browser = await launch();
  const scales = new Scales(original.bodies);
  /** @type {import('./page.js').Plan} */
  const plan = {
    means: { browser, sites: [original, built], scales, timeout: Math.min(timeout, LONGEST_TIMER_MS) },
    interacts: interact,
    ledger: all ? undefined : new Ledger(),
    inTurn: queue(VIEWS_AT_ONCE),
  };
  /** @type {(page: string, check: PageCheck, home?: PageCheck) => Promise<VerifiedPage>} */
  async function outcomeOf(page, check, home) {
    const { pictures: shots, ...verdict } = await check.run(home);
    // A build that passes leaves no pictures that nobody has asked for.
    const [before, after] = staged && !pictures && verdict.status === 'same' ? [] : shots;
    progress.done += 1;
    const kept = { before: album.keep(`${page}.before.png`, before), after: album.keep(`${page}.after.png`, after) };
    return { page, ...verdict, like: null, pictures: kept };
  }
  const checks = new Map(opened.map((page) => [page, new PageCheck(page, plan)]));
  const outcomes = new Map(
    [...checks].map(([page, check]) => [page, outcomeOf(page, check, page === HOME ? undefined : checks.get(HOME))]),
  );
  // The first failure is thrown below, and closing the browser then fails the rest.
  const ended = Promise.allSettled(outcomes.values());
  try {
    const pages = [];
    for (const name of names) {
      const [like, outcome] = [likes.get(name), await outcomes.get(likes.get(name) ?? name)];
      const note = outcome?.status === 'same' ? [] : [`not opened, but built like ${like}`];
      if (!outcome) pages.push(unopened(name, 'missing', ['the target has no such page']));
      else pages.push(like ? unopened(name, outcome.status, note, like) : outcome);
      await onPage?.(pages[pages.length - 1]);
    }
    return { same: areSame(pages), pages };
  } finally {
    await browser.close();
    await ended;
  }
}

exports.verifySite = verifySite;
