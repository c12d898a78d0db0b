'use strict';
// What the commands that take a site share: its flags, and the options or maps that they stand for.
const fs = require('node:fs');
const { OPTION_FILES } = require('../tools/builds/folder.js');
const { extensionOf } = require('../tools/common/paths.js');
const { configFile, loadConfig, withRequired } = require('./config.js');
const { usageError } = require('../tools/common/flags.js');
const { optionsFrom, sharedFlags } = require('./shared-flags.js');

/** @type {Record<string, import('../tools/common/flags.js').Flag>} */
const projectFlags = {
  out: { short: 'o', value: 'DIR', help: 'The target folder (default: dist)' },
  config: { short: 'c', value: 'FILE', help: 'A file of options (default: groundup.config.js, .mjs or .json)' },
  pages: { value: 'GLOB', repeats: true, help: 'The files to treat as pages (repeatable; default: **/*.{html,htm})' },
  exclude: { value: 'GLOB', repeats: true, help: 'Files and folders to leave out (repeatable)' },
  ...sharedFlags,
  templates: { help: 'Render the pages as templates' },
  partials: { value: 'DIR', help: 'With --templates: the partials, from the source (default: partials)' },
  locale: { value: 'FILE', help: 'With --templates: a JSON file of translations' },
  bundle: { help: 'Join neighbouring tags without any markers' },
  hash: { optional: /^(names|true|false)$/, help: '"--hash names" renames every asset; --no-hash adds no hashes' },
  manifest: { value: 'FILE', help: 'Write the map of names to this file in the target' },
  'source-maps': { help: 'Write source maps' },
  'public-path': { value: 'URL', help: 'A prefix for the URLs of assets' },
  layouts: { help: 'Expand #template, #import and the other tags of compile-html' },
  images: { help: 'Make PNG and JPEG files smaller, without loss' },
  'drop-console': { help: 'Remove calls of console.log' },
  'clean-references': { help: "Use libraries' .min twins, and drop a link to /favicon.ico" },
  offline: { help: 'Add a service worker that stores the site' },
  'cache-headers': { help: 'Write long-expiry rules for hashed files to .htaccess and _headers' },
  cache: { value: 'DIR', help: 'A folder that spares unchanged work between runs' },
  prune: { help: 'Write only what the pages reach' },
  clean: { help: 'Remove from the target every file that this build does not write' },
  strict: { help: 'Treat warnings as errors' },
};

/** @param {string} operand */
const isMapFile = (operand) =>
  extensionOf(operand) === '.json' && !fs.statSync(operand, { throwIfNoEntry: false })?.isDirectory();

/**
 * One subject for each map, or one for the folder.
 * @param {string[]} operands
 * @param {Record<string, any>} values Those of `projectFlags`.
 * @returns {import('../tools/watch/watcher.js').Subject[]}
 */
function subjectsOf(operands, values) {
  if (operands.length > 0 && operands.every(isMapFile)) {
    if (Object.keys(values).length > 0) throw usageError('a map holds its own options, and takes no flags');
    return operands.map((file) => ({ load: () => file, triggers: [file] }));
  }
  if (operands.length > 1)
    throw usageError(`give one source folder or some maps, but "${operands[1]}" follows "${operands[0]}"`);
  const { out, config, partials, locale, ...rest } = values;
  const own = { ...rest, ...(operands[0] && { source: operands[0] }), ...(out && { target: out }) };
  const triggers = [...(config ? [config] : configFile.names), ...(values.data ? [values.data] : [])];
  const load = async () => {
    const base = await loadConfig(config);
    const options = optionsFrom(base, own);
    if (partials || locale)
      options.templates = { ...base.templates, ...(partials && { partials }), ...(locale && { locale }) };
    return { ...options, [OPTION_FILES]: triggers.flatMap(withRequired) };
  };
  return [{ load, triggers }];
}

module.exports = { projectFlags, subjectsOf };
