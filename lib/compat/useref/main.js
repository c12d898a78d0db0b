'use strict';
const { mapOf, replaceBlocks } = require('../../api/useref.js');
const { Job } = require('../../native.js');
const { driveSync } = require('../../twins.js');

/** Noncharacters, which no page holds. */
const HIDDEN_OPENER = 'build\ufdd0\ufdd1:';

/**
 * The core refuses an unclosed block, and useref never throws. So each opener that the core points at is disguised.
 * @param {string} html
 */
function hideUnclosed(html) {
  for (;;) {
    try {
      new Job('useref', {}, html).runSync();
      return html;
    } catch (error) {
      const { code, line, column } = Object(error);
      if (code !== 'unclosed-block') throw error;
      const lines = html.split('\n');
      const before = [...lines[line - 1]].slice(0, column - 1).join('');
      const rest = lines[line - 1].slice(before.length);
      if (!rest.includes('build:')) throw error;
      html = lines.with(line - 1, before + rest.replace('build:', HIDDEN_OPENER)).join('\n');
    }
  }
}

/**
 * @param {string} html
 * @param {import('./types').Options | null} [options]
 * @returns {import('./types').Result}
 */
function useref(html, options) {
  if (typeof html !== 'string') throw new TypeError('useref takes the page as a string');
  const [text, blocks] = driveSync(replaceBlocks(hideUnclosed(html), options || {}));
  return [text.replaceAll(HIDDEN_OPENER, 'build:'), mapOf(blocks)];
}

module.exports = useref;
