'use strict';
// The groups that the globs of the old plugins know and the core's do not, as in `js/!(*.spec).js`.
const path = require('node:path');
const { expandGlob, filterGlob } = require('../core/files.js');

const GROUP = /[?*+@!]\([^()/]*\)/;
const TOKEN = /([?*+@!])\(([^()]*)\)|\[[^\]]+\]|./gs;

/**
 * Where one token that starts at `from` can end.
 * @param {RegExpMatchArray} match
 * @param {string} name
 * @param {number} from
 * @returns {number[]}
 */
function step([token, kind, choices], name, from) {
  const anywhere = () => Array.from({ length: name.length - from + 1 }, (_, length) => from + length);
  if (token === '*') return anywhere();
  if (!kind) {
    if (from === name.length) return [];
    // Behind a letter, a dot is not taken for that of a hidden file.
    const fits = token.length > 1 ? filterGlob(`x${token}`, [`x${name[from]}`]).length > 0 : token === name[from];
    return fits || token === '?' ? [from + 1] : [];
  }
  const once = (/** @type {number} */ start) => choices.split('|').flatMap((one) => [...endsOf(one, name, start)]);
  const ends = new Set(once(from));
  if (kind === '!') return anywhere().filter((end) => !ends.has(end));
  if (kind === '+' || kind === '*') for (const end of ends) for (const next of once(end)) ends.add(next);
  return kind === '?' || kind === '*' ? [from, ...ends] : [...ends];
}

/**
 * Sets of offsets, since a regular expression for `+(*)` can backtrack without end.
 * @param {string} pattern
 * @param {string} name
 * @param {number} start
 */
function endsOf(pattern, name, start) {
  let ends = new Set([start]);
  for (const match of pattern.matchAll(TOKEN)) ends = new Set([...ends].flatMap((from) => step(match, name, from)));
  return ends;
}

/** @param {string} pattern */
const hasGroup = (pattern) => GROUP.test(pattern);

/**
 * As `expandGlob`, for a pattern whose brace lists are spelled out. Groups do not nest.
 * @param {string} pattern
 * @param {string} folder
 * @returns {string[]}
 */
function expandGroups(pattern, folder) {
  const parts = pattern.split('/');
  const index = parts.findIndex(hasGroup);
  if (index < 0) return expandGlob(pattern, folder);
  const found = expandGlob([...parts.slice(0, index), '*'].join('/'), folder).filter((match) => {
    const name = path.posix.basename(match);
    return endsOf(parts[index], name, 0).has(name.length);
  });
  const rest = parts.slice(index + 1).join('/');
  if (!rest) return found;
  return found.flatMap((match) => expandGroups(rest, path.resolve(folder, match)).map((one) => `${match}/${one}`));
}

module.exports = { expandGroups, hasGroup };
