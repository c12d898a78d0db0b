'use strict';
// Tasks as a caller gives them, with each promise settled, and each stream of files turned into the texts of those files.
const { decode } = require('../../../native/text.js');
const { partsOf } = require('./items.js');

/** @param {any} value */
const isStream = (value) => typeof value?.pipe === 'function' && typeof value.on === 'function';

/** @param {any} value */
const isPromise = (value) => typeof value?.then === 'function';

/**
 * By events, since the streams of older plugins cannot be iterated.
 * @template T
 * @param {any} stream
 * @param {(chunk: any) => T} take
 * @returns {Promise<T[]>}
 */
function drain(stream, take) {
  return new Promise((resolve, reject) => {
    /** @type {T[]} */
    const taken = [];
    const cutShort = () => reject(new Error('a stream was closed before it was read to its end'));
    if (stream.destroyed || stream.readableEnded) return cutShort();
    stream.on('error', reject);
    stream.on('end', () => resolve(taken));
    // An old stream may close while it still has files to give.
    stream.on('close', () => stream.destroyed && setImmediate(cutShort));
    stream.on('data', (/** @type {unknown} */ chunk) => taken.push(take(chunk)));
    stream.resume?.();
  });
}

/**
 * @param {import('vinyl')} file
 * @returns {Promise<Buffer | null>}
 */
async function bytesOf({ contents }) {
  if (contents === null || Buffer.isBuffer(contents)) return contents;
  if (!isStream(contents)) throw new TypeError('a stream in a task must give Vinyl files');
  return Buffer.concat(await drain(contents, (chunk) => Buffer.from(chunk)));
}

/** @param {unknown} stream */
async function textsOf(stream) {
  const reads = await drain(stream, (file) => {
    const read = bytesOf(file);
    // It is awaited once the stream has ended.
    read.catch(() => {});
    return read;
  });
  return (await Promise.all(reads)).flatMap((bytes) => (bytes ? decode(bytes).text : []));
}

/**
 * @param {Record<string, unknown> | null} [tasks]
 * @returns {import('../../../native/twins.js').Steps<Map<string, unknown>>} Copies that hold no stream or promise, by name.
 */
function* resolveTasks(tasks) {
  const parts = Object.entries(tasks ?? {}).map(([name, task]) => ({ name, ...partsOf(task) }));
  const values = new Set(parts.flatMap(({ src }) => [src].flat(Infinity)));
  const pending = [...values].filter((value) => isStream(value) || isPromise(value));
  /** @type {unknown[]} */
  const settled =
    pending.length > 0 ? yield Promise.all(pending.map((one) => (isStream(one) ? textsOf(one) : one))) : [];
  /** @type {(value: unknown) => unknown} */
  const filled = (value) => {
    if (pending.includes(value)) return settled[pending.indexOf(value)];
    return Array.isArray(value) ? value.flatMap((one) => (isStream(one) ? filled(one) : [filled(one)])) : value;
  };
  return new Map(parts.map(({ name, src, tpl }) => [name, { src: filled(src), tpl }]));
}

module.exports = { bytesOf, resolveTasks };
