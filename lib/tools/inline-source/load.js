'use strict';
// Reads or downloads the content of a source.
const fs = require('node:fs');
const { readBytes, writeAtomically } = require('../common/files.js');
const { decode } = require('../../native/text.js');
const { GroundupError } = require('../../native/errors.js');

/**
 * @typedef {import('../../../types/inline-source').Source} Source
 * @typedef {import('../../../types/inline-source').Context} Context
 */

/** @param {Source} source */
const isBinary = ({ type, format }) => type === 'image' && format !== 'svg+xml';

/**
 * Text loses its byte order mark, which would be a stray character in the page.
 * @param {Source} source
 * @param {string | Buffer} content
 */
function contentOf(source, content) {
  if (isBinary(source)) return content;
  if (typeof content !== 'string') return decode(content, source.type === 'css' ? 'css' : 'other').text;
  return content.startsWith('\uFEFF') ? content.slice(1) : content;
}

/**
 * @param {Context['fs']} files
 * @param {string} file
 */
function exists(files, file) {
  try {
    return files === fs ? Boolean(fs.lstatSync(file)) : files.readFileSync(file, null) != null;
  } catch {
    return false;
  }
}

/**
 * @param {Source} source
 * @param {Context['fs']} files
 * @param {Buffer} bytes
 */
function saveCopy(source, files, bytes) {
  if (exists(files, source.filepath)) return;
  try {
    if (files === fs) writeAtomically(source.filepath, bytes);
    else if (isBinary(source)) files.writeFileSync?.(source.filepath, bytes);
    else files.writeFileSync?.(source.filepath, contentOf(source, bytes), 'utf8');
  } catch {
    // The page does not need the copy.
  }
}

/**
 * @param {string} url
 * @param {import('./run.js').Settings} settings
 * @returns {import('../../native/twins.js').Steps<Buffer>}
 */
function* fetchBytes(url, { isSync, limits }) {
  if (isSync) {
    const hint = 'Use inlineSource, without "Sync".';
    throw new GroundupError({ code: 'invalid-option', message: `a synchronous call cannot download ${url}`, hint });
  }
  try {
    return (yield require('../common/download.js').download(url, limits)).bytes;
  } catch (/** @type {any} */ error) {
    if (!error.status) throw error;
    const message = error.status === 404 ? 'Not found' : `Fetch error: ${error.status}`;
    throw Object.assign(new GroundupError({ code: 'download', message, file: url }), { status: error.status });
  }
}

/** @type {import('./run.js').Step} */
function* load(source, context, task) {
  if (source.fileContent || !source.filepath) return;
  let content;
  if (source.isRemote) {
    content = yield* fetchBytes(source.sourcepath, task.settings);
    if (context.saveRemote) saveCopy(source, context.fs, content);
  } else if (context.fs === fs) {
    content = readBytes(source.filepath);
  } else {
    content = context.fs.readFileSync(source.filepath, isBinary(source) ? null : 'utf8');
  }
  source.fileContent = /** @type {string} */ (contentOf(source, content));
  task.isEmptyFile = source.fileContent === '';
}

exports.load = load;
