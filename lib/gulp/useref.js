'use strict';
// A build of the pages in the stream. It waits for them all, so that a bundle which they share is made once.
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { Chores } = require('../tools/builds/chores.js');
const { settings } = require('../tools/options/settings.js');
const { validateOptions } = require('../tools/options/table.js');
const { slashed } = require('../tools/common/urls.js');
const { callAsync } = require('../native/call.js');
const { isPage, report } = require('../compat/shared/vinyl/pages.js');
const { fileTransform, newFile } = require('../compat/shared/vinyl/transform.js');

/**
 * @typedef {import('vinyl').BufferFile} BufferFile
 * @typedef {import('../../types/gulp').UserefOptions} Options
 */

/**
 * @param {Map<string, BufferFile>} inputs By their paths in `source`.
 * @param {string} source
 * @param {Options} options
 */
async function run(inputs, source, options) {
  // The stream's files may have been through other plugins, so the core reads these copies, not the sources.
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'groundup-'));
  try {
    const overlays = [...inputs].map(([name, file], index) => {
      fs.writeFileSync(path.join(folder, String(index)), file.contents);
      return [name, path.join(folder, String(index))];
    });
    const pages = [...inputs].filter(([, file]) => isPage(file)).map(([name]) => name);
    return await callAsync(
      'buildStream',
      { ...settings('gulp.useref', options), source, pages: pages.sort(), overlays: Object.fromEntries(overlays) },
      '',
      new Chores(options).answerers(),
    );
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}

/**
 * Turns each map that the build made into the `sourceMap` of its file, for `dest` to write.
 * @param {Map<string, BufferFile>} outputs
 * @param {Map<string, import('./source-maps.js').SourceMap>} earlier
 */
function attachMaps(outputs, earlier) {
  for (const [name, file] of outputs) {
    // It has the second name where the stream has a map of the first.
    const mapName = [`${name}.built.map`, `${name}.map`].find((one) => outputs.has(one)) ?? '';
    const written = outputs.get(mapName);
    const comment = file.contents.lastIndexOf('# sourceMappingURL=');
    if (!written || comment < 0) continue;
    outputs.delete(mapName);
    file.contents = file.contents.subarray(0, file.contents.lastIndexOf('\n', comment));
    const map = JSON.parse(written.contents.toString());
    const sources = map.sources.map((/** @type {string} */ one) => path.posix.join(path.posix.dirname(name), one));
    file.sourceMap = require('./source-maps.js').compose({ ...map, sources, file: name }, (one) => earlier.get(one));
  }
}

/**
 * @param {BufferFile[]} files
 * @param {Options} options
 */
async function buildAll(files, options) {
  const source = path.resolve(files[0].cwd, options.source ?? files[0].base);
  const inputs = new Map(
    files.map((file) => [slashed(path.relative(source, path.resolve(file.cwd, file.path))), file]),
  );
  const earlier = new Map(
    [...inputs].filter(([, file]) => file.sourceMap).map(([name, file]) => [name, file.sourceMap]),
  );
  const carriesMaps = earlier.size > 0 && options.sourceMaps !== false;
  const built = await run(inputs, source, { ...options, sourceMaps: options.sourceMaps || carriesMaps });
  if (options.manifest)
    built.files[options.manifest] = Buffer.from(`${JSON.stringify(built.manifest, null, 2)}\n`).toString('base64');
  const outputs = new Map(inputs);
  for (const [name, encoded] of Object.entries(built.files)) {
    const contents = Buffer.from(encoded, 'base64');
    const known = inputs.get(name);
    const file =
      known ?? newFile(files[0], { cwd: files[0].cwd, base: source, path: path.join(source, name), contents });
    // A page has no map, and the one that `src` began would get a comment written into it.
    if (known && isPage(known)) delete known.sourceMap;
    outputs.set(name, Object.assign(file, { contents }));
  }
  if (carriesMaps) attachMaps(outputs, earlier);
  report(files[0], built.warnings);
  return [...outputs.values()];
}

/** @param {Options} [options] */
function useref(options = {}) {
  validateOptions('gulp.useref', options);
  /** @type {BufferFile[]} */
  const files = [];
  const keep = (/** @type {BufferFile} */ file) => {
    files.push(file);
    return [];
  };
  return fileTransform('groundup-native', keep, { flush: () => (files.length ? buildAll(files, options) : []) });
}

exports.useref = useref;
