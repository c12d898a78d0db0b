'use strict';
const { mapOf, replaceBlocks } = require('../../api/useref.js');

const { driveSync } = require('../../native/twins.js');

/**
 * @param {string} html
 * @param {import('../../../types/compat/useref').Options | null} [options]
 * @returns {import('../../../types/compat/useref').Result}
 */
function useref(html, options) {
  if (typeof html !== 'string') throw new TypeError('useref takes the page as a string');
  const [text, blocks] = driveSync(replaceBlocks(html, options || {}, true));
  return [text, mapOf(blocks)];
}

module.exports = useref;
