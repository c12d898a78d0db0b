'use strict';
const { isBinary } = require('../shared/binary.js');
const { processingStream } = require('../shared/process-html-stream.js');

/**
 * @param {import('../../../types/compat/gulp-processhtml').Options | null} [options]
 * @returns {import('node:stream').Transform}
 */
function processhtml(options) {
  return processingStream('gulp-processhtml', options || {}, {
    isDropIn: true,
    accepts: (file) => !isBinary(file.contents),
    streams: "Streams aren't supported",
  });
}

module.exports = processhtml;
