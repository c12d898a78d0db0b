'use strict';
// The task usemin: rewrites files in place.
const path = require('node:path');
const { Edits } = require('../../native/edits.js');
const { isFile, readText, splitGlob, writeAtomically } = require('../../tools/common/files.js');
const { textOf } = require('../../native/scan.js');
const { slashed, splitUrl } = require('../../tools/common/urls.js');
const { driveSync } = require('../../native/twins.js');
const { replaceBlocks } = require('./blocks.js');
const { findReferences, isBuiltIn } = require('./references.js');
const { diskLocator, mapLocator, revvedUrl } = require('./revved.js');

/**
 * @typedef {import('../../../types/grunt/usemin').Options} Options
 * @typedef {(url: string) => string} Rev
 */

/**
 * @param {string} text
 * @param {string} type
 * @param {Rev} rev
 * @returns {import('../../native/twins.js').Steps<string>}
 */
function* revReferences(text, type, rev) {
  const edits = new Edits();
  for (const reference of yield* findReferences(text, type)) {
    const { start, isModule } = reference;
    const written = splitUrl(textOf(text, reference)).path;
    const url = isModule && !written.endsWith('.js') ? `${written}.js` : written;
    const revved = rev(url);
    if (revved !== url)
      edits.replace({ start, end: start + written.length }, isModule ? revved.replace(/\.js$/, '') : revved);
  }
  return edits.apply(text);
}

/**
 * @param {string} text
 * @param {import('../../../types/grunt/usemin').Pattern} pattern
 * @param {Rev} rev
 */
function revPattern(text, [expression, , toPath, toUrl], rev) {
  return text.replace(expression, (match, reference) => {
    if (typeof reference !== 'string' || reference === '/') return match;
    const revved = rev(toPath ? toPath(reference) : reference);
    return match.replace(reference, () => (toUrl ? toUrl(revved) : revved));
  });
}

/**
 * @param {IGrunt & { filerev?: { summary?: Record<string, string> } }} grunt
 * @param {Options} options
 */
function locatorOf(grunt, { revmap }) {
  const map = revmap ? grunt.file.readJSON(revmap) : grunt.filerev?.summary;
  if (map) return mapLocator(map);
  return diskLocator((folder) => {
    const [cwd, pattern] = splitGlob(slashed(folder)) ?? [];
    if (!pattern) return [folder];
    return grunt.file.expand({ cwd: cwd || '.' }, pattern).map((match) => cwd + match);
  });
}

/**
 * @param {string} url
 * @param {string} file
 * @param {Options} options
 */
function foldersFor(url, file, { assetsDirs, resolveFromPage }) {
  const given = [assetsDirs || []].flat();
  const looksBeside = given.length === 0 || (resolveFromPage && !url.startsWith('/'));
  return looksBeside ? [path.dirname(file), ...given] : given;
}

/**
 * @param {IGrunt} grunt
 * @param {grunt.task.IMultiTask<unknown>} task
 */
function run(grunt, task) {
  const options = /** @type {Options} */ (task.options({}));
  const type = isBuiltIn(task.target) ? task.target : (options.type ?? task.target);
  const patterns = options.patterns?.[task.target] || options.patterns?.[type] || [];
  if (!Array.isArray(patterns)) throw new Error('Patterns must be an array');
  const locate = locatorOf(grunt, options);

  /** @param {string} file */
  function* rewrite(file) {
    /** @type {Rev} */
    const rev = (url) => {
      const revved = revvedUrl(locate, url, foldersFor(url, file, options));
      if (revved !== url) grunt.log.verbose.writeln(`${url} changed to ${revved}`);
      return revved;
    };
    const { text, encode } = readText(file, type === 'html' || type === 'css' ? type : 'other');
    let result = yield* revReferences(yield* replaceBlocks(text, file, options.blockReplacements), type, rev);
    for (const pattern of patterns) {
      if (pattern[1]) grunt.log.verbose.writeln(pattern[1]);
      result = revPattern(result, pattern, rev);
    }
    if (result !== text && !grunt.option('no-write')) writeAtomically(file, encode(result));
  }

  for (const mapping of task.files) {
    const files = (mapping.src ?? []).filter(isFile);
    for (const file of files) {
      grunt.log.verbose.writeln(`Processing as ${type.toUpperCase()} - ${file}`);
      try {
        driveSync(rewrite(file));
      } catch (/** @type {any} */ error) {
        grunt.fail.warn(error);
      }
    }
    grunt.log.writeln(`Replaced ${files.length} ${files.length === 1 ? 'reference' : 'references'} to assets`);
  }
}

exports.run = run;
