'use strict';
const { buildWithProgress, foldersOf } = require('../api/build.js');
const { createProgress } = require('../native.js');
const { loadConfig } = require('./config.js');
const { usageError } = require('./flags.js');
const { optionsFrom, sharedFlags } = require('./shared-flags.js');
const { sizeTable } = require('./sizes.js');
const { painterFor, printDiagnostics, withProgressBar } = require('./terminal.js');

/** @type {import('./main.js').Command} */
module.exports = {
  usage: 'build [source] --out DIR [flags]',
  summary:
    'Turns a folder of pages into the same site, smaller. The source is src if that exists, else the working folder.',
  flags: {
    out: { short: 'o', value: 'DIR', help: 'The target folder (default: dist)' },
    config: { short: 'c', value: 'FILE', help: 'A file of options (default: groundup.config.js, .mjs or .json)' },
    pages: { value: 'GLOB', repeats: true, help: 'The files to treat as pages (repeatable; default: **/*.{html,htm})' },
    exclude: { value: 'GLOB', repeats: true, help: 'Files and folders to leave out (repeatable)' },
    ...sharedFlags,
    bundle: { help: 'Join neighbouring tags without any markers' },
    hash: { optional: /^(names|true|false)$/, help: '"--hash names" renames every asset; --no-hash adds no hashes' },
    manifest: { value: 'FILE', help: 'Write the map of names to this file in the target' },
    'source-maps': { help: 'Write source maps' },
    'public-path': { value: 'URL', help: 'A prefix for the URLs of assets' },
    prune: { help: 'Write only what the pages reach' },
    clean: { help: 'Remove stale files from the target' },
    strict: { help: 'Treat warnings as errors' },
  },

  async run([source, ...surplus], { out, config, json, ...values }) {
    if (surplus.length) throw usageError(`build takes one source folder, but "${surplus[0]}" follows it`);
    const options = optionsFrom(await loadConfig(config), {
      ...values,
      ...(source && { source }),
      ...(out && { target: out }),
    });
    const progress = createProgress();
    const start = performance.now();
    const result = await withProgressBar(progress, buildWithProgress(options, progress));
    const time = Math.round(performance.now() - start);
    if (json) return console.log(JSON.stringify(result, null, 2));

    printDiagnostics('warning', result.warnings);
    const paint = painterFor(process.stdout);
    const folders = foldersOf(options);
    const [heading, ...rows] = await sizeTable(result, folders);
    const count = (/** @type {unknown[]} */ items, /** @type {string} */ noun) =>
      `${items.length} ${noun}${items.length === 1 ? '' : 's'}`;
    const warned = result.warnings.length ? `, with ${count(result.warnings, 'warning')}` : '';
    const closing = `${paint('green', 'Built')} ${count(result.files, 'file')} into ${folders.target} in ${time} ms${warned}`;
    console.log([paint('dim', heading), ...rows, '', closing].join('\n'));
  },
};
