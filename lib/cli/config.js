'use strict';
const fs = require('node:fs');
const path = require('node:path');
const { pathToFileURL } = require('node:url');
const { isRecord } = require('../api/validate.js');
const { GroundupError } = require('../errors.js');

const NAMES = ['groundup.config.js', 'groundup.config.mjs', 'groundup.config.json'];

/**
 * Editors on Windows save JSON with a byte order mark, and PowerShell saves it as UTF-16.
 * @param {Buffer} bytes
 */
function decode(bytes) {
  const encoding = { fffe: 'utf-16le', feff: 'utf-16be' }[bytes.toString('hex', 0, 2)];
  return new TextDecoder(encoding, { fatal: true }).decode(bytes);
}

/**
 * The options in `file`, or in the working folder's config file if there is one.
 * @param {string} [file]
 * @returns {Promise<Record<string, any>>}
 */
async function loadConfig(file = NAMES.find((name) => fs.existsSync(name))) {
  if (!file) return {};
  try {
    const options = file.endsWith('.json')
      ? JSON.parse(decode(fs.readFileSync(file)))
      : await (
          await import(pathToFileURL(path.resolve(file)).href)
        ).default;
    if (!isRecord(options)) throw new Error('it must hold, or export as its default, an object of options');
    return options;
  } catch (error) {
    const reason = error instanceof Error ? error.message : String(error);
    throw new GroundupError({ code: 'invalid-option', message: `cannot load ${file}: ${reason}`, file });
  }
}

exports.loadConfig = loadConfig;
