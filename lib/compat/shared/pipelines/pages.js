'use strict';
// The stream of a plugin that turns a page into several files, and that outlives a page which fails.
const { isPage } = require('../vinyl/pages.js');
const { fileTransform, pluginError } = require('../vinyl/transform.js');
const { Crossing } = require('../../../native/crossing.js');

/**
 * @typedef {import('vinyl')} Vinyl
 * @typedef {import('../../../native/twins.js').Steps<void>} Steps
 * @typedef {{ push(file: Vinyl): void, fail(error: unknown): void }} Output
 */

/**
 * Stays synchronous until a step yields a promise.
 * @param {Steps} steps
 * @param {IteratorResult<any, void>} step
 * @returns {Promise<void> | void}
 */
function driveEagerly(steps, step = steps.next()) {
  while (!step.done) {
    let outcome = step.value;
    if (typeof outcome?.then === 'function') {
      return Promise.resolve(outcome).then(
        (value) => driveEagerly(steps, steps.next(value)),
        (error) => driveEagerly(steps, steps.throw(error)),
      );
    }
    try {
      if (outcome instanceof Crossing) outcome = outcome.cross(true);
    } catch (error) {
      step = steps.throw(error);
      continue;
    }
    step = steps.next(outcome);
  }
}

/**
 * An error leaves the stream open, but `pipe` lets go of it all the same, and it would never end.
 * @param {import('node:stream').Transform} stream
 * @param {Error} error
 */
function emitAndGoOn(stream, error) {
  /** @type {Set<NodeJS.ReadableStream>} */
  const dropped = new Set();
  const note = (/** @type {NodeJS.ReadableStream} */ source) => dropped.add(source);
  stream.on('unpipe', note).emit('error', error);
  stream.off('unpipe', note);
  if (!stream.destroyed && !stream.writableEnded) for (const source of dropped) source.pipe(stream);
}

/**
 * Null files pass through, and so do assets that have no marker. Whatever `work` throws is an `error` event.
 * @param {string} plugin
 * @param {(page: import('vinyl').BufferFile, output: Output) => Steps} work
 * @param {{ streams: string, finish?: () => Promise<unknown> }} options `streams` refuses a streaming file. `finish`
 *   is waited for before the end.
 */
function pageTransform(plugin, work, { streams, finish }) {
  let [isFlushed, isEnded] = [false, false];

  /**
   * @param {import('vinyl').BufferFile} page
   * @returns {Steps}
   */
  function* handle(page) {
    // Later plugins may have moved the page by the time that one of its bundles fails.
    const origin = { path: page.path };
    /** @type {Output} */
    const output = {
      push(file) {
        if (isFlushed) output.fail(`a pipeline gave ${file.relative} after the end of the stream`);
        else if (!isEnded) stream.push(file);
      },
      fail: (error) => emitAndGoOn(stream, pluginError(plugin, error, origin)),
    };
    try {
      if (!Buffer.isBuffer(page.contents)) throw pluginError(plugin, streams, page);
      if (isPage(page) || page.contents.includes('build:')) yield* work(page, output);
      else output.push(page);
    } catch (error) {
      output.fail(error);
    }
  }

  async function flush() {
    await finish?.();
    isFlushed = true;
    return [];
  }

  const stream = fileTransform(plugin, (page) => driveEagerly(handle(page))?.then(() => []) ?? [], {
    streams: true,
    flush,
  });
  // Gulpfiles commonly emit `end` themselves when they hear of an error.
  return stream.once('end', () => (isEnded = true));
}

exports.pageTransform = pageTransform;
