'use strict';
const { candidatesFor, less } = require('./less-imports.js');
const { markup } = require('./html-imports.js');
const { scriptsOf } = require('./js-imports.js');
const { compileEntry } = require('./less-entry.js');
const { survey } = require('./imports.js');

/**
 * Those that only Less follows, such as `@import (reference)`, are known by compiling.
 * @param {string[]} sources
 * @returns {string[]}
 */
function readByLess(sources) {
  try {
    return compileEntry(sources).files;
  } catch (/** @type {any} */ error) {
    return error.files ?? [];
  }
}

/**
 * What a compiled entry reads and what it looks for in vain, for watchers. It reports nothing.
 * @param {{ kind: string, sources: string[], external?: string[] }} entry
 * @returns {string[]}
 */
function inputsOf({ kind, sources, external = [] }) {
  if (kind === 'js') return Object.values(scriptsOf(sources, external)).flat();
  const { files, problems, text } = survey(kind === 'css' ? less : markup, sources);
  const further = kind === 'css' && text.includes('@import') ? readByLess(sources) : [];
  const absent = problems.flatMap(({ file }) => (kind === 'css' ? candidatesFor(file) : file));
  return [...files, ...absent, ...further];
}

exports.inputsOf = inputsOf;
