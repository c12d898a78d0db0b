'use strict';
const path = require('node:path');
const { readBytes, writeAtomically } = require('../../tools/common/files.js');
const { decode } = require('../../native/text.js');
const { isBinary } = require('../shared/binary.js');
const HTMLProcessor = require('./main.js');

/**
 * @param {string} source
 * @param {string} [dest]
 */
function destinationOf(source, dest) {
  const { name, ext, base } = path.parse(source);
  if (!dest) return `${name}.processed${ext}`;
  return path.extname(dest) && !dest.endsWith('/') ? dest : path.join(dest, base);
}

/**
 * @param {HTMLProcessor} processor
 * @param {string} source
 */
function contentOf(processor, source) {
  const bytes = readBytes(source);
  if (isBinary(bytes)) return bytes;
  const { text, encode } = decode(bytes, 'html');
  return encode(processor.processContent(text, source));
}

/**
 * @param {{ src: string[], dest?: string }} files
 * @param {import('../../../types/compat/htmlprocessor').Options} [options]
 */
function processFiles({ src, dest }, options) {
  const processor = new HTMLProcessor(options);
  for (const source of src) {
    const destination = destinationOf(source, dest);
    writeAtomically(destination, contentOf(processor, source));
    for (const file of [destination, options?.list]) if (file) console.log('File', `"${file}"`, 'created.');
  }
  return processor;
}

module.exports = processFiles;
