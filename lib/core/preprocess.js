'use strict';
// Less and Sass, with their failures as diagnostics.
const fs = require('node:fs');
const path = require('node:path');
const { fileURLToPath, pathToFileURL } = require('node:url');
const { GroundupError } = require('../errors.js');
const { requirePeer } = require('./peers.js');
const { decode, errorAt } = require('./text.js');
const { displayName } = require('./urls.js');

/** @typedef {{ css: string, files: string[] }} Compiled `files` are the absolute paths of the imports. */

/**
 * @param {{ code: string, message: string }} problem
 * @param {string} file
 * @param {number | undefined} offset
 */
function failureIn(problem, file, offset) {
  const name = displayName(file);
  if (offset === undefined || !fs.existsSync(file)) return new GroundupError({ ...problem, file: name });
  return errorAt(problem, { text: decode(fs.readFileSync(file), 'css').text, offset, file: name });
}

/** @type {(text: string, file: string) => Compiled} */
function less(text, file) {
  const { compileLessSync, problemOf } = require('./less.js');
  try {
    return compileLessSync(text, { filename: file });
  } catch (/** @type {any} */ error) {
    const place = path.resolve(error.filename ?? file);
    const lines = fs.existsSync(place) ? decode(fs.readFileSync(place), 'css').text.split('\n') : [];
    const offset = error.line
      ? lines.slice(0, error.line - 1).reduce((sum, line) => sum + line.length + 1, error.column)
      : undefined;
    throw Object.assign(failureIn(problemOf(error), place, offset), { files: error.files });
  }
}

/** @type {(text: string, file: string, syntax: string) => Compiled} */
function sass(text, file, syntax) {
  const { compileString, Logger } = requirePeer('sass', `compiling ${path.basename(file)}`);
  try {
    const { css, loadedUrls } = compileString(text, { url: pathToFileURL(file), syntax, logger: Logger.silent });
    return {
      css,
      files: loadedUrls
        .filter((/** @type {URL} */ url) => url.protocol === 'file:')
        .map((/** @type {URL} */ url) => fileURLToPath(url)),
    };
  } catch (/** @type {any} */ error) {
    const place = error.span?.url ? fileURLToPath(error.span.url) : file;
    const failure = failureIn(
      { code: 'syntax', message: error.sassMessage ?? error.message },
      place,
      error.span?.start.offset,
    );
    throw Object.assign(failure, { files: [place] });
  }
}

/**
 * Throws a located error, whose `files` are those that were read or looked for.
 * @param {string} language `less`, `scss` or `sass`.
 * @param {string} text
 * @param {string} file Absolute.
 * @returns {Compiled}
 */
function preprocess(language, text, file) {
  return language === 'less' ? less(text, file) : sass(text, file, language === 'sass' ? 'indented' : 'scss');
}

exports.preprocess = preprocess;
