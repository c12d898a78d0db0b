'use strict';
const fs = require('node:fs');
const path = require('node:path');
const { pathToFileURL } = require('node:url');
const { extensionOf } = require('../tools/common/paths.js');
const { isRecord } = require('../tools/common/validate.js');
const { GroundupError } = require('../native/errors.js');

const configFile = () => configFile.names.find((name) => fs.existsSync(name));
configFile.names = ['groundup.config.js', 'groundup.config.mjs', 'groundup.config.json'];

let loads = 0;

/**
 * A watcher loads a changed file again, so Node's two caches of modules are passed by.
 * @param {string} file
 */
async function importAfresh(file) {
  const real = fs.realpathSync(path.resolve(file));
  delete require.cache[real];
  // Node's `import` knows extensions only in lower case, but its `require` takes any.
  if (path.extname(real) !== extensionOf(real)) return require(real);
  return (await import(`${pathToFileURL(real).href}?${loads++}`)).default;
}

/**
 * The object in `file`, or in the working folder's config file if there is one.
 * @param {string} [file]
 * @returns {Promise<Record<string, any>>}
 */
async function loadConfig(file = configFile()) {
  if (!file) return {};
  try {
    const options =
      extensionOf(file) === '.json' ? require('../tools/common/json.js').readJson(file) : await importAfresh(file);
    if (!isRecord(options)) throw new Error('it must hold, or export as its default, an object');
    return options;
  } catch (/** @type {any} */ error) {
    const diagnostic =
      error instanceof GroundupError
        ? error.toJSON()
        : { message: `cannot load ${file}: ${error?.message ?? error}`, file };
    throw new GroundupError({ ...diagnostic, code: 'invalid-option' });
  }
}

/**
 * A file that has been loaded, and the project's own files that it has required.
 * @param {string} file
 */
function withRequired(file) {
  const loaded = fs.existsSync(file) && require.cache[fs.realpathSync(file)];
  const modules = new Set(loaded ? [loaded] : []);
  for (const { children } of modules)
    for (const child of children)
      if (!child.filename.includes(`${path.sep}node_modules${path.sep}`)) modules.add(child);
  return [file, ...Array.from(modules, ({ filename }) => filename)];
}

module.exports = { configFile, loadConfig, withRequired };
