'use strict';
// The contents that only JavaScript can get: downloads, and the files of a user's `fs`.
const fs = require('node:fs');
const { call } = require('../../../native/call.js');
const { GroundupError } = require('../../../native/errors.js');
const { decode } = require('../../../native/text.js');
const { drive, driveSync } = require('../../../native/twins.js');

/**
 * @template R
 * @typedef {import('../../../native/twins.js').Steps<R>} Steps
 */
/**
 * @typedef {import('../../../native/jobs').WantedSource} Wanted
 * @typedef {import('../../../native/jobs').SuppliedSource | null} Supplied
 * @typedef {import('./run.js').Choices} Choices
 * @typedef {import('./run.js').Host} Host
 */

/** @param {Wanted} source */
const isBinary = ({ type, format }) => type === 'image' && format !== 'svg+xml';

/** @type {(error: any, choices: Choices, host: Host) => boolean} */
const isSwallowed = (error, { swallowErrors }, { isSync }) =>
  swallowErrors && !(isSync && error?.code === 'invalid-option');

/** @param {Error} [error] */
function warn(error) {
  if (process.env.NODE_ENV !== 'test') console.warn(error?.message);
}

/**
 * Text loses its byte order mark, which would be a stray character in the page.
 * @param {Wanted} source
 * @param {string | Buffer} content
 */
function contentOf(source, content) {
  if (isBinary(source)) return content;
  if (typeof content !== 'string') return decode(content, source.type === 'css' ? 'css' : 'other').text;
  return content.startsWith('\uFEFF') ? content.slice(1) : content;
}

/**
 * @param {Choices['fs']} files
 * @param {string} file
 * @returns {Steps<boolean>}
 */
function* exists(files, file) {
  try {
    return (files === fs ? yield fs.promises.lstat(file) : files.readFileSync(file, null)) != null;
  } catch {
    return false;
  }
}

/**
 * @param {Wanted} source
 * @param {Choices['fs']} files
 * @param {Buffer} bytes
 * @returns {Steps<void>}
 */
function* saveCopy(source, files, bytes) {
  if (yield* exists(files, source.filepath)) return;
  try {
    if (files === fs) yield* call('writeFile', { path: source.filepath }, bytes);
    else if (isBinary(source)) files.writeFileSync?.(source.filepath, bytes);
    else files.writeFileSync?.(source.filepath, contentOf(source, bytes), 'utf8');
  } catch {
    // The page does not need the copy.
  }
}

/**
 * @param {string} url
 * @param {Host} host
 * @returns {Steps<Buffer>}
 */
function* fetchBytes(url, { isSync, limits }) {
  if (isSync) {
    const hint = 'Use inlineSource, without "Sync".';
    throw new GroundupError({ code: 'invalid-option', message: `a synchronous call cannot download ${url}`, hint });
  }
  try {
    return (yield require('../../common/download.js').download(url, limits)).bytes;
  } catch (/** @type {any} */ error) {
    if (!error.status) throw error;
    const message = error.status === 404 ? 'Not found' : `Fetch error: ${error.status}`;
    throw Object.assign(new GroundupError({ code: 'download', message, file: url }), { status: error.status });
  }
}

/**
 * @param {Wanted} source
 * @param {Choices} choices
 * @param {Host} host
 * @returns {Steps<string | Buffer>}
 */
function* supply(source, choices, host) {
  if (!source.isRemote)
    return contentOf(source, choices.fs.readFileSync(source.filepath, isBinary(source) ? null : 'utf8'));
  const bytes = yield* fetchBytes(source.sourcepath, host);
  if (choices.saveRemote) yield* saveCopy(source, choices.fs, bytes);
  return contentOf(source, bytes);
}

/**
 * Answers the core's question. Downloads run side by side.
 * @param {Wanted[]} sources
 * @param {Choices} choices
 * @param {Host} host
 */
function supplyAll(sources, choices, host) {
  /** @type {(source: Wanted) => Steps<Supplied>} */
  function* answer(source) {
    try {
      const content = yield* supply(source, choices, host);
      return content == null ? null : { content: Buffer.from(content).toString('base64') };
    } catch (/** @type {any} */ error) {
      if (!isSwallowed(error, choices, host)) throw error;
      return { failure: String(error?.message) };
    }
  }
  const answers = sources.map(answer);
  return host.isSync ? answers.map(driveSync) : Promise.all(answers.map(drive));
}

module.exports = { isBinary, isSwallowed, supply, supplyAll, warn };
