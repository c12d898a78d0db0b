'use strict';
// This drop-in also runs in browsers, where the core's splicer is out of reach. Its changes never overlap.

/** @typedef {{ start: number, end: number, text: string }} Change */

/**
 * @param {string} original
 * @param {Change[]} changes
 */
function spliced(original, changes) {
  const ordered = changes.toSorted((a, b) => a.start - b.start);
  const parts = ordered.map(({ start, text }, index) => original.slice(ordered[index - 1]?.end ?? 0, start) + text);
  return parts.join('') + original.slice(ordered.at(-1)?.end ?? 0);
}

exports.spliced = spliced;
