'use strict';
// A page that a build fills in is not yet what visitors are meant to get. So it is compared with a plain build of itself.
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { globOf } = require('../common/paths.js');
const { list } = require('../options/settings.js');

/** The options that say what the pages hold and where their files are, and none that makes anything smaller. */
const KEPT = 'source pages templates layouts environment replace data base searchPaths prefixes'.split(' ');

/**
 * @template T
 * @param {import('./main.js').Options} options
 * @param {(options: import('../../../index').BuildOptions) => Promise<unknown>} build
 * @param {(folder?: string) => Promise<T>} work Gets the plain build, if the source itself will not do.
 */
async function withReference(options, build, work) {
  if (!options.templates && !options.environment && !options.replace) return work();
  const target = fs.mkdtempSync(path.join(os.tmpdir(), 'groundup-reference-'));
  try {
    const kept = Object.fromEntries(KEPT.map((name) => [name, Reflect.get(options, name)]));
    const exclude = [...list(options.exclude), ...globOf(options.source, options.target)];
    await build({ ...kept, target, exclude, minify: false });
    return await work(target);
  } finally {
    fs.rmSync(target, { recursive: true, force: true });
  }
}

exports.withReference = withReference;
