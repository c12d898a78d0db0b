'use strict';
// The one shape of a gulp plugin.
const { errorMonitor } = require('node:events');
const { Transform } = require('node:stream');

/**
 * @typedef {import('vinyl')} Vinyl
 * @typedef {import('vinyl').BufferFile} BufferFile
 */

/**
 * @param {string} plugin
 * @param {any} error A message, or what was thrown.
 * @param {{ path: string }} [file]
 * @returns {Error}
 */
function pluginError(plugin, error, file) {
  const PluginError = require('plugin-error');
  if (error instanceof PluginError) return error;
  const place = { fileName: error?.file ?? file?.path, ...(error?.line && { lineNumber: error.line }) };
  const wrapped = new PluginError(plugin, error instanceof Error ? error : String(error), place);
  // gulp prints every property, also one that says nothing.
  for (const [name, value] of Object.entries(wrapped)) if (value == null) Reflect.deleteProperty(wrapped, name);
  return wrapped;
}

/**
 * Null files pass through. Whatever `work` throws becomes the stream's error.
 * @param {string} plugin
 * @param {(file: BufferFile) => Vinyl | Vinyl[] | Promise<Vinyl | Vinyl[]>} work Gives the files to pass on.
 * @param {{ streams?: string | true, flush?: () => Vinyl[] | Promise<Vinyl[]> }} [options] `streams` is the message
 *   that refuses a streaming file, or true to hand such files to `work`.
 */
function fileTransform(plugin, work, { streams = 'Streaming is not supported', flush } = {}) {
  /**
   * @param {() => Vinyl | Vinyl[] | Promise<Vinyl | Vinyl[]>} produce
   * @param {(error?: Error) => void} done
   * @param {Vinyl} [file]
   */
  function emit(produce, done, file) {
    /** @param {Vinyl | Vinyl[]} files */
    const succeed = (files) => {
      for (const one of [files].flat()) stream.push(one);
      done();
    };
    const fail = (/** @type {unknown} */ error) => done(pluginError(plugin, error, file));
    let outcome;
    try {
      outcome = produce();
    } catch (error) {
      return fail(error);
    }
    // Outside the promise, so that what a listener throws is not taken for a failure of the plugin.
    if (!(outcome instanceof Promise)) succeed(outcome);
    else
      outcome.then(
        (files) => process.nextTick(succeed, files),
        (error) => process.nextTick(fail, error),
      );
  }

  const stream = new Transform({
    objectMode: true,
    transform(/** @type {Vinyl} */ file, _, done) {
      if (file.isNull()) done(null, file);
      else if (file.isStream() && streams !== true) done(pluginError(plugin, streams, file));
      else emit(() => work(/** @type {BufferFile} */ (file)), done, file);
    },
    flush: flush && ((done) => emit(flush, done)),
  });
  throwUnheardErrors(stream);
  return stream;
}

/**
 * The `pipe` of gulp 5 swallows the error of the stream that it feeds, and the task ends without a word. So an error
 * that only `pipe` listens for is thrown, as Node's own streams do.
 * @param {Transform} stream
 */
function throwUnheardErrors(stream) {
  /** @type {Set<Function | undefined>} */
  const plumbing = new Set();
  stream.on('pipe', (source) => '_duplexState' in source && plumbing.add(stream.listeners('error').at(-1)));
  stream.on(errorMonitor, (error) => {
    if (plumbing.size > 0 && stream.listeners('error').every((listener) => plumbing.has(listener))) throw error;
  });
}

/**
 * A new file of the same Vinyl version as `model`, which spares this package a copy of its own.
 * @param {Vinyl} model
 * @param {{ path: string, contents: Buffer, base?: string, cwd?: string }} fields
 * @returns {BufferFile}
 */
const newFile = (model, fields) => new /** @type {any} */ (model.constructor)(fields);

module.exports = { fileTransform, newFile, pluginError };
