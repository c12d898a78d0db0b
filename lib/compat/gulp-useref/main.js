'use strict';
const path = require('node:path');
const { mapOf, replaceBlocks } = require('../../api/useref.js');
const { decode } = require('../../native/text.js');
const { GroundupError } = require('../../native/errors.js');
const { report } = require('../shared/vinyl/pages.js');
const { pageTransform } = require('../shared/pipelines/pages.js');
const { collect, runPipeline } = require('../shared/pipelines/run.js');
const { sourcesOf } = require('./sources.js');

/**
 * @typedef {import('vinyl')} Vinyl
 * @typedef {import('../../../types/compat/gulp-useref').Options} Options
 * @typedef {import('../../api/useref.js').Block} Block
 * @typedef {import('../shared/pipelines/pages.js').Output} Output
 * @typedef {import('./sources.js').Extras} Extras
 */

/**
 * @param {NonNullable<Options['additionalStreams']>} streams
 * @returns {Promise<Extras>}
 */
async function drain(streams) {
  const files = await Promise.all([streams].flat().map((stream) => collect([stream])));
  return new Map(files.flat().map((file) => [path.resolve(file.cwd, file.path), file]));
}

/**
 * The first block with sources for each output.
 * @param {Vinyl} page
 * @param {Block[]} blocks
 */
function withoutRepeats(page, blocks) {
  /** @type {Map<string, Block>} */
  const firsts = new Map();
  for (const [index, block] of blocks.entries()) {
    if (block.assets.length === 0) continue;
    const key = `${block.kind} ${block.kind === 'remove' ? index : block.target}`;
    const first = firsts.get(key);
    if (!first) firsts.set(key, block);
    else if (String(first.assets) !== String(block.assets)) {
      const message = `two blocks with different sources write ${block.target}, and only the first is bundled`;
      report(page, [new GroundupError({ code: 'output-conflict', message, file: page.path }).toJSON()]);
    }
  }
  return [...firsts.values()];
}

/**
 * @param {Options | null} [given]
 * @param {import('../../../types/compat/gulp-useref').TransformFactory[]} factories
 * @returns {import('node:stream').Transform}
 */
function useref(given, ...factories) {
  const options = given || {};
  const draining = options.additionalStreams && drain(options.additionalStreams);
  // The first page reports a failure, or else the end of the stream does.
  draining?.catch(() => {});
  /** @type {{ page: Vinyl, output: Output } | undefined} */
  let first;
  /** @type {string | undefined} The output of the first block that has sources. */
  let firstName;
  /** @type {Set<string>} */
  const named = new Set();

  /**
   * @param {Vinyl} page
   * @param {Vinyl[]} sources
   * @param {string} type
   * @param {string} name
   */
  async function bundle(page, sources, type, name) {
    const { newLine, noconcat } = options;
    firstName ??= name;
    for (const source of noconcat ? sources : []) named.add(path.resolve(source.cwd, source.path));
    const separator = typeof newLine !== 'string' || (newLine === ';' && type === 'css') ? '\n' : newLine;
    const base = options.base || path.dirname(page.path);
    const place = { base, path: path.join(base, name) };
    const steps = factories.map((factory) => () => factory(name));
    const files = await runPipeline(sources, noconcat ? steps : [...steps, 'concat'], { name, separator, place });
    if (noconcat && options.base) {
      for (const file of files) Object.assign(file, { base, path: path.join(base, file.relative) });
    }
    return files;
  }

  /**
   * @param {import('vinyl').BufferFile} page
   * @param {Output} output
   * @returns {import('../../native/twins.js').Steps<void>}
   */
  function* work(page, output) {
    first ??= { page, output };
    /** @type {Extras} */
    const extras = (yield draining) || new Map();
    const { text, encode } = decode(page.contents, 'html');
    const [html, blocks] = yield* replaceBlocks(text, /** @type {import('../../../index').UserefOptions} */ (options));
    const types = options.noAssets ? [] : options.types || ['css', 'js'];
    const wanted = blocks.filter(({ kind }) => types.includes(kind));
    const map = mapOf(options.noconcat ? wanted : withoutRepeats(page, wanted));
    if (html !== text) page.contents = encode(html);
    /** @param {string} reference `parseSourcePath` may give one that the page does not spell. */
    const placeOf = (reference) => {
      const body = wanted.find(({ assets }) => assets.includes(reference))?.body ?? '';
      const start = text.indexOf(body);
      const offset = Math.max(text.indexOf(reference, start), start, 0);
      return { text, offset, file: page.path };
    };
    // Started first, since later plugins may rename the page as soon as they have it.
    const started = types.flatMap((type) =>
      Object.entries(map[type] ?? {}).map(async ([name, block]) =>
        bundle(page, sourcesOf(page, block, options, extras, placeOf), type, name),
      ),
    );
    output.push(page);
    if (started.length === 0) return;
    for (const outcome of yield Promise.allSettled(started)) {
      if (outcome.status === 'rejected') output.fail(outcome.reason);
      else outcome.value.forEach(output.push);
    }
  }

  /** With `noconcat` the extras are files of the site, which a page may link outside its blocks, or by another base. */
  async function finish() {
    if (!first) return void (await draining);
    if (!options.noconcat || options.noAssets) return;
    // The first page has reported a failure.
    const extras = (await draining?.catch(() => undefined)) ?? [];
    const rest = [...extras].filter(([file]) => !named.has(file)).map(([, file]) => file.clone());
    if (rest.length === 0) return;
    const { page, output } = first;
    await bundle(page, rest, '', firstName ?? rest[0].relative).then(
      (files) => files.forEach(output.push),
      output.fail,
    );
  }

  return pageTransform('gulp-useref', work, { streams: 'Streaming not supported', finish });
}

module.exports = useref;
