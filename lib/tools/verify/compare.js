'use strict';
// The verdict on one page.
const { differences } = require('./differences.js');
const { visit } = require('./visit.js');

/**
 * @typedef {import('./differences.js').Aspect} Aspect
 * @typedef {import('./sites.js').Site} Site
 * @typedef {Pick<import('../../../index').VerifiedPage, 'status' | 'differences'>} Verdict
 * @typedef {import('./visit.js').Visit | Error} Attempt
 */

/** @type {Record<Aspect, Aspect[]>} What cannot be judged when an aspect of the source varies by itself. */
const UNSETTLES = {
  errors: ['errors'],
  files: ['files'],
  text: ['text', 'elements', 'pixels'],
  elements: ['elements', 'pixels'],
  pixels: ['pixels'],
};

/** @param {Error} error */
const reasonOf = (error) => error.message.split('\n')[0];

/**
 * @param {Attempt} first The source.
 * @param {Attempt} was The source again.
 * @param {Attempt} now The target.
 * @returns {Verdict}
 */
function judge(first, was, now) {
  if (was instanceof Error) return { status: 'unstable', differences: [`the source does not open: ${reasonOf(was)}`] };
  if (now instanceof Error) return { status: 'differs', differences: [`the page does not open: ${reasonOf(now)}`] };
  const found = differences(was, now);
  if (found.length === 0) return { status: 'same', differences: [] };
  const noise = first instanceof Error ? [] : [...differences(first, was), ...differences(was, first)];
  const unsettled = new Set(noise.flatMap(({ aspect }) => UNSETTLES[aspect]));
  const real = found.filter(({ aspect }) => !unsettled.has(aspect));
  return real.length > 0
    ? { status: 'differs', differences: real.map(({ words }) => words) }
    : { status: 'unstable', differences: found.map(({ words }) => words) };
}

/**
 * A page that seems to differ is opened again, which tells a real difference from a source that never repeats itself.
 * @param {import('playwright-core').Browser} browser
 * @param {[source: Site, target: Site]} sites
 * @param {string} page
 * @param {import('./visit.js').Method} method
 * @returns {Promise<Verdict & { before?: Buffer, after?: Buffer }>}
 */
async function comparePage(browser, sites, page, method) {
  const address = page.split('/').map(encodeURIComponent).join('/');
  /** @type {(site: Site) => Promise<Attempt>} */
  const attempt = (site) =>
    visit(browser, site, address, method).catch((error) => {
      if (!browser.isConnected()) throw error;
      return new Error(error.message);
    });
  let [was, now] = await Promise.all(sites.map(attempt));
  let verdict = judge(was, was, now);
  if (verdict.status !== 'same') {
    const first = was;
    [was, now] = await Promise.all(sites.map(attempt));
    verdict = judge(first, was, now);
  }
  const [before, after] = [was, now].map((seen) => (seen instanceof Error ? undefined : seen.picture));
  return { ...verdict, before, after };
}

exports.comparePage = comparePage;
