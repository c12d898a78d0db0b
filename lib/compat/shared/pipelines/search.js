'use strict';
// From the paths in a block to files.
const path = require('node:path');
const { expandGlob, isFile } = require('../../../tools/common/files.js');
const { slashed } = require('../../../tools/common/urls.js');

/**
 * The absolute paths of the files that match, sorted.
 * @param {string} pattern
 * @param {string} [folder] Where a relative pattern starts.
 */
function filesMatching(pattern, folder = '.') {
  if (isFile(path.resolve(folder, pattern))) return [path.resolve(folder, pattern)];
  try {
    return expandGlob(slashed(pattern), folder)
      .map((match) => path.resolve(folder, match))
      .filter(isFile);
  } catch (error) {
    // A name such as `{{ app }}/[.js` is no glob, just a file that is missing.
    if (Object(error).code === 'invalid-option') return [];
    throw error;
  }
}

module.exports = { filesMatching };
