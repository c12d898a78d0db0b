'use strict';
// From the paths in a block to files.
const path = require('node:path');
const { expandGlob, isFile } = require('../core/files.js');
const { exceeded } = require('../core/limits.js');
const { slashed } = require('../core/urls.js');

const MOST_ALTERNATIVES = 1024;

/**
 * The paths that a brace list stands for, in its own order. Unlike a glob, it may hold `.tmp` or `..`.
 * @param {string} list
 * @returns {string[]}
 */
function alternativesOf(list) {
  const found = new Set();
  const waiting = [list];
  for (let next, count = 0; (next = waiting.pop()) !== undefined;) {
    const group = /\{([^{},]*,[^{}]*)\}/.exec(next);
    if (!group) found.add(next);
    else {
      const [before, after] = [next.slice(0, group.index), next.slice(group.index + group[0].length)];
      const choices = group[1].split(',');
      if ((count += choices.length) > MOST_ALTERNATIVES)
        throw exceeded('the number of search paths', MOST_ALTERNATIVES);
      waiting.push(...choices.reverse().map((choice) => before + choice + after));
    }
  }
  return [...found];
}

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

module.exports = { alternativesOf, filesMatching };
