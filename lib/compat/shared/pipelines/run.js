'use strict';
// Files on their way through the streams that a user supplies.
const { Readable, Transform, Writable } = require('node:stream');
const { GroundupError } = require('../../../native/errors.js');
const { concat } = require('./concat.js');

/**
 * @typedef {import('vinyl')} Vinyl
 * @typedef {import('./concat.js').Bundle} Bundle
 * @typedef {import('../../../../types/internal/pipelines').Step} Step
 *
 * @typedef {object} Unending For steps that pass their files on but never signal their end.
 * @property {(file: Vinyl) => boolean} isAwaited After such a file, a long silence counts as the end.
 * @property {{ push(file: Vinyl): void, fail(error: unknown): void }} late Gets whatever comes after that.
 */

/** Silence is counted in ticks, so that a blocked event loop does not pass for it. */
const [TICK_MS, SILENT_TICKS] = [50, 20];

/** A stream that has ended takes no more files, and some do not say so. */
const spent = new WeakSet();

/**
 * Everything that the last of some piped streams gives. It fails when any of them does.
 * @param {NodeJS.ReadableStream[]} streams
 * @param {Unending} [unending]
 * @returns {Promise<Vinyl[]>}
 */
function collect(streams, unending) {
  const outcome = new Promise((resolve, reject) => {
    /** @type {Vinyl[]} */
    const files = [];
    /** @type {NodeJS.Timeout | undefined} */
    let timer;
    /** @type {'running' | 'silent' | 'over'} */
    let state = 'running';
    let ticks = 0;
    /** @param {'silent' | 'over'} next */
    const finish = (next) => {
      clearInterval(timer);
      state = next;
      resolve(files);
    };
    const fail = (/** @type {unknown} */ error) => {
      if (state === 'silent') unending?.late.fail(error);
      reject(error);
      finish('over');
    };
    const take = (/** @type {Vinyl} */ file) => {
      if (typeof file?.isNull !== 'function')
        return fail(new TypeError('a stream gave something that is no Vinyl file'));
      if (state === 'silent') unending?.late.push(file);
      if (state !== 'running') return;
      files.push(file);
      ticks = 0;
      if (unending?.isAwaited(file)) timer ??= setInterval(() => ++ticks === SILENT_TICKS && finish('silent'), TICK_MS);
    };
    for (const stream of streams) {
      let hasEnded = false;
      stream.on('error', fail).on('end', () => (hasEnded = true));
      stream.on('close', () => setImmediate(() => hasEnded || fail(new Error('a stream closed before its end'))));
    }
    const last = streams[streams.length - 1];
    if (Reflect.get(last, 'readableEnded')) return finish('over');
    if (Reflect.get(last, 'destroyed')) return fail(new Error('a stream closed before its end'));
    const sink = new Writable({
      objectMode: true,
      write(file, _, done) {
        take(file);
        done();
      },
    });
    last.pipe(sink.on('error', fail).on('finish', () => finish('over')));
  });
  // Callers start several, and then wait for them in order.
  outcome.catch(() => {});
  return outcome;
}

/** @param {Bundle} bundle */
function concatStream(bundle) {
  /** @type {Vinyl[]} */
  const files = [];
  return new Transform({
    objectMode: true,
    transform(file, _, done) {
      files.push(file);
      done();
    },
    flush(done) {
      let joined;
      try {
        [joined] = concat(files, bundle);
      } catch (error) {
        return done(/** @type {Error} */ (error));
      }
      done(null, joined);
    },
  });
}

/**
 * @param {Step} step
 * @param {Bundle} bundle
 */
function streamOf(step, bundle) {
  const stream = step === 'concat' ? concatStream(bundle) : typeof step === 'function' ? step() : step;
  if (typeof stream?.pipe !== 'function' || typeof stream.write !== 'function') {
    throw new TypeError(`a step for ${bundle.name} is neither a stream nor a function that returns one`);
  }
  if (spent.has(stream)) {
    const message = `a stream for ${bundle.name} has been used before. Pass a function that returns a new one each time.`;
    throw new GroundupError({ code: 'invalid-option', message });
  }
  spent.add(stream);
  return stream;
}

/**
 * Sends `files` through `steps`. With no stream among them there is nothing to wait for, and no promise.
 * @param {Vinyl[]} files
 * @param {Step[]} steps
 * @param {Bundle} bundle What the step `'concat'` makes.
 * @param {Unending} [unending]
 * @returns {Vinyl[] | Promise<Vinyl[]>}
 */
function runPipeline(files, steps, bundle, unending) {
  if (files.length === 0 || steps.length === 0) return files;
  if (steps.every((step) => step === 'concat')) return concat(files, bundle);
  const stages = steps.map((step) => streamOf(step, bundle));
  const streams = [Readable.from(files), ...stages];
  const outcome = collect(streams, unending);
  stages.forEach((stage, index) => streams[index].pipe(stage));
  return outcome;
}

/**
 * A pipeline as the usemin plugins take it: `'concat'` comes first unless it is placed.
 * @param {unknown} steps
 * @param {string} name
 * @returns {Step[]}
 */
function withConcat(steps, name) {
  const list = steps || [];
  if (!Array.isArray(list)) throw new TypeError(`the pipeline "${name}" must be an array`);
  return list.includes('concat') ? list : ['concat', ...list];
}

module.exports = { collect, runPipeline, withConcat };
