'use strict';
// Less and Sass, with their failures as diagnostics.
const fs = require('node:fs');
const path = require('node:path');
const { fileURLToPath, pathToFileURL } = require('node:url');
const { GroundupError } = require('../../native/errors.js');
const { isFile } = require('../common/files.js');
const { requirePeer } = require('../common/peers.js');
const { decode, errorAt } = require('../../native/text.js');
const { displayName, pathOf, slashed } = require('../common/urls.js');

/**
 * @typedef {[start: string, folder: string]} Mount Where the URLs with that start lead.
 *
 * @typedef {object} Task
 * @property {string} text
 * @property {string} file Absolute.
 * @property {Mount[]} mounts The best first.
 * @property {boolean} traces Whether to make a source map.
 *
 * @typedef {object} Compiled
 * @property {string} css
 * @property {string} [map] Its sources start from the folder of the task's file.
 * @property {string[]} files The absolute paths of the imports.
 */

/**
 * The path that an import from the site's root means under a mount, if it is under it.
 * @param {string} name
 * @param {Mount} mount
 */
const mounted = (name, [start, folder]) =>
  /^\/(?!\/)/.test(name) && name.startsWith(start) ? path.join(folder, name.slice(start.length)) : undefined;

/**
 * @param {{ sources: string[] }} map Its sources are paths or `file:` URLs, which would tell where it was built.
 * @param {string} file
 */
function relativeMap(map, file) {
  const folder = path.dirname(file);
  const relative = (/** @type {string} */ source) =>
    slashed(path.relative(folder, source.startsWith('file:') ? fileURLToPath(source) : path.resolve(folder, source)));
  return JSON.stringify({ ...map, sources: map.sources.map(relative) });
}

/**
 * @param {{ code: string, message: string }} problem
 * @param {string} file
 * @param {number | undefined} offset
 */
function failureIn(problem, file, offset) {
  const name = displayName(file);
  if (offset === undefined || !fs.existsSync(file)) return new GroundupError({ ...problem, file: name });
  return errorAt(problem, { text: decode(fs.readFileSync(file), 'css').text, offset, file: name });
}

/**
 * Where an import that names a package is looked for, as Node does it.
 * @param {string} file
 * @returns {string[]}
 */
function packageFolders(file) {
  const folder = path.dirname(file);
  const own = path.join(folder, 'node_modules');
  return folder === file ? [] : [...(fs.existsSync(own) ? [own] : []), ...packageFolders(folder)];
}

/** @type {(task: Task) => Compiled} */
function less({ text, file, mounts, traces }) {
  const { compileLessSync, problemOf } = require('./less.js');
  const locate = (/** @type {string} */ name) => {
    const places = mounts.flatMap((mount) => mounted(name, mount) ?? []);
    // It may also be a path on the disk.
    const found = places.length > 0 && [...places, name].find((place) => isFile(place) || isFile(`${place}.less`));
    return found || (places[0] ?? name);
  };
  const tracing = { outputSourceFiles: true, disableSourcemapAnnotation: true, sourceMapBasepath: '' };
  try {
    const { css, map, files } = compileLessSync(text, {
      filename: file,
      locate,
      paths: packageFolders(file),
      ...(traces && { sourceMap: tracing }),
    });
    return { css, map: map && relativeMap(JSON.parse(map), file), files };
  } catch (/** @type {any} */ error) {
    const place = path.resolve(error.filename ?? file);
    const lines = fs.existsSync(place) ? decode(fs.readFileSync(place), 'css').text.split('\n') : [];
    const offset = error.line
      ? lines.slice(0, error.line - 1).reduce((sum, line) => sum + line.length + 1, error.column)
      : undefined;
    throw Object.assign(failureIn(problemOf(error), place, offset), { files: error.files });
  }
}

/** @type {(task: Task, syntax: string) => Compiled} */
function sass({ text, file, mounts, traces }, syntax) {
  const { compileString, Logger } = requirePeer('sass', `compiling ${path.basename(file)}`);
  // Sass goes on to the next importer if a place has no such file.
  const importers = mounts.map((mount) => ({
    findFileUrl(/** @type {string} */ url) {
      const place = mounted(pathOf(url), mount);
      return place ? pathToFileURL(place) : null;
    },
  }));
  const options = {
    url: pathToFileURL(file),
    syntax,
    importers,
    loadPaths: packageFolders(file),
    logger: Logger.silent,
  };
  try {
    const { css, sourceMap, loadedUrls } = compileString(text, {
      ...options,
      sourceMap: traces,
      sourceMapIncludeSources: traces,
    });
    return {
      css,
      map: sourceMap && relativeMap(sourceMap, file),
      files: loadedUrls
        .filter((/** @type {URL} */ url) => url.protocol === 'file:')
        .map((/** @type {URL} */ url) => fileURLToPath(url)),
    };
  } catch (/** @type {any} */ error) {
    const place = error.span?.url ? fileURLToPath(error.span.url) : file;
    const failure = failureIn(
      { code: 'syntax', message: error.sassMessage ?? error.message },
      place,
      error.span?.start.offset,
    );
    throw Object.assign(failure, { files: [place] });
  }
}

/**
 * Throws a located error, whose `files` are those that were read or looked for.
 * @param {string} language `less`, `scss` or `sass`.
 * @param {Task} task
 * @returns {Compiled}
 */
function preprocess(language, task) {
  return language === 'less' ? less(task) : sass(task, language === 'sass' ? 'indented' : 'scss');
}

exports.preprocess = preprocess;
