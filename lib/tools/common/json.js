'use strict';
const fs = require('node:fs');
const { GroundupError } = require('../../native/errors.js');

/**
 * Editors on Windows save JSON with a byte order mark, and PowerShell saves it as UTF-16.
 * @param {string} file
 * @returns {any}
 */
function readJson(file) {
  const { decode, errorAt } = require('../../native/text.js');
  if (!fs.existsSync(file)) throw new GroundupError({ code: 'missing-file', message: `cannot find ${file}`, file });
  const { text } = decode(fs.readFileSync(file));
  try {
    return JSON.parse(text);
  } catch (/** @type {any} */ error) {
    const problem = { code: 'syntax', message: `${file} is not valid JSON: ${error.message.replace(/\s+/g, ' ')}` };
    const position = /position (\d+)/.exec(error.message)?.[1];
    throw position
      ? errorAt(problem, { text, offset: Number(position), file })
      : new GroundupError({ ...problem, file });
  }
}

exports.readJson = readJson;
