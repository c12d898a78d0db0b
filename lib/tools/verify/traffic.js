'use strict';
// What each side downloads, and whether the target is the worse for it.
const fs = require('node:fs');
const { callAsync } = require('../../native/call.js');
const { formatSize } = require('../common/terminal.js');

/**
 * @typedef {object} Measure
 * @property {number} size Over the wire.
 * @property {string} digest
 * @property {boolean} paintsEarly It is a page that holds some rules of its sheets, and names each sheet twice.
 *
 * @typedef {Measure & { name: string, url: string, purpose: string }} Download
 */

/** Versions in URLs, and gzip's luck, may cost this much. */
const SLACK = { share: 0.02, bytes: 500 };
/** A player asks for such a file piece by piece, as often as it likes. */
const STREAMED = new Set(['video', 'audio']);

/** Weighs each file once. */
class Scales {
  /** @type {Map<string, Promise<Measure>>} */
  #known = new Map();
  #bodies;

  /** @param {Map<string, Buffer>} [bodies] What is served in place of a file. */
  constructor(bodies) {
    this.#bodies = bodies;
  }

  /** @param {string} file */
  async #measure(file) {
    const bytes = this.#bodies?.get(file) ?? (await fs.promises.readFile(file));
    const { size, digest } = await callAsync('wireSize', { name: file }, bytes);
    const twin = fs.statSync(`${file}.br`, { throwIfNoEntry: false });
    return { size: twin?.size ?? size, digest, paintsEarly: bytes.includes('data-groundup-late') };
  }

  /**
   * @param {import('./server.js').Asked[]} asked
   * @returns {Promise<Download[]>}
   */
  weigh(asked) {
    const weighings = asked.flatMap(({ name, url, purpose, file }) => {
      if (!file || STREAMED.has(purpose)) return [];
      const measured = this.#known.get(file) ?? this.#measure(file);
      this.#known.set(file, measured);
      return [measured.then((measure) => ({ name, url, purpose, ...measure }))];
    });
    return Promise.all(weighings);
  }
}

/** @param {Download[]} downloads What is left of them with a host that lets files be cached: one for each URL. */
const withCaching = (downloads) => [...new Map(downloads.map((one) => [one.url, one])).values()];

/** @param {Download[]} downloads */
const weightOf = (downloads) => withCaching(downloads).reduce((total, { size }) => total + size, 0);

/**
 * By content, since a build may give one file two names.
 * @param {Download[]} downloads
 * @returns {string[][]} The names of each content that came more than once.
 */
function repeatsIn(downloads) {
  /** @type {Map<string, string[]>} */
  const names = new Map();
  for (const { name, digest } of downloads) names.set(digest, [...(names.get(digest) ?? []), name]);
  return [...names.values()].filter(({ length }) => length > 1);
}

/** @type {(was: Download[], now: Download[]) => string[]} */
function newRepeats(was, now) {
  const [old, fresh] = [was, now].map(repeatsIn);
  const surplus = (/** @type {string[][]} */ repeats) => repeats.flat().length - repeats.length;
  if (surplus(fresh) <= surplus(old)) return [];
  return fresh
    .filter((names) => names.length > was.filter(({ name }) => names.includes(name)).length)
    .map((names) => {
      const times = names.length === 2 ? 'twice' : `${names.length} times`;
      return `fetched ${times}: ${[...new Set(names)].sort().join(' and ')}`;
    })
    .sort();
}

/**
 * Without caching and with it, since a source that asks twice for one URL would hide a target that has two.
 * @type {(was: Download[], now: Download[]) => string[]}
 */
function fetchedAgain(was, now) {
  const sheets = now.some(({ paintsEarly }) => paintsEarly) ? now.filter(({ purpose }) => purpose === 'style') : [];
  const uncached = [...now.filter((download) => !sheets.includes(download)), ...withCaching(sheets)];
  return [...new Set([...newRepeats(was, uncached), ...newRepeats(withCaching(was), withCaching(now))])];
}

/** @type {(was: Download[], now: Download[]) => boolean} */
const hasNewPhotos = (was, now) =>
  was.some(({ name, digest }) => /\.(jpe?g|png)$/i.test(name) && !now.some((other) => other.digest === digest));

/** @type {(was: Download[], now: Download[]) => string[]} */
function growth(was, now) {
  const [before, after] = [was, now].map(weightOf);
  // To paint early, a page is asked to grow.
  const early = now.filter(({ paintsEarly }) => paintsEarly);
  const asked = weightOf(early) - weightOf(was.filter(({ name }) => early.some((page) => page.name === name)));
  if (after - Math.max(asked, 0) <= before * (1 + SLACK.share) + SLACK.bytes) return [];
  /** @param {Download} download */
  function gainOf({ name }) {
    const [old, fresh] = [was, now].map((downloads) => weightOf(downloads.filter((one) => one.name === name)));
    return fresh - old;
  }
  const [{ name }] = now.toSorted((a, b) => gainOf(b) - gainOf(a) || (a.name < b.name ? -1 : 1));
  return [`heavier: ${formatSize(before)} became ${formatSize(after)} over the wire, most of all for ${name}`];
}

module.exports = { Scales, fetchedAgain, growth, hasNewPhotos, weightOf };
