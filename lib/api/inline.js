'use strict';
const fs = require('node:fs');
const path = require('node:path');
const { Answers } = require('./answers.js');
const { twins } = require('../twins.js');
const { schema: shared, settings } = require('./settings.js');
const { requireText, rules, validate } = require('../core/validate.js');

/**
 * @typedef {import('../../index').InlineOptions} Options
 * @typedef {import('../../index').InlineResult} Result
 * @typedef {{ file: string, url: string, size: number } | { failure: string }} Outcome As in `src/source/downloads.rs`.
 */

const { inline: what, minify, targets, base, searchPaths, prefixes, environment, data, replace } = shared;
const schema = {
  source: rules.text,
  filename: rules.text,
  remote: rules.flag,
  timeout: rules.count,
  maxBytes: rules.count,
  inline: what,
  minify,
  targets,
  base,
  searchPaths,
  prefixes,
  environment,
  data,
  replace,
};

const DOWNLOADS_AT_ONCE = 8;
/** A remote sheet could go on naming new ones for ever. */
const MOST_DOWNLOADS = 2000;

/**
 * @param {string | Uint8Array} input
 * @returns {input is string}
 */
const isPath = (input) => typeof input === 'string' && input.length < 4096 && /^[^<>\r\n]+$/.test(input);

/** The remote files of one call, in a temporary folder. */
class Downloads {
  /** @type {Record<string, Outcome>} */
  outcomes = {};
  #folder = '';
  #count = 0;

  /**
   * @param {string[]} urls
   * @param {Options} limits
   */
  async fetch(urls, limits) {
    const { download } = require('../core/download.js');
    this.#folder ||= fs.mkdtempSync(path.join(require('node:os').tmpdir(), 'groundup-'));
    const waiting = urls.values();
    const work = async () => {
      for (const asked of waiting) {
        try {
          const file = path.join(this.#folder, String(this.#count++));
          if (this.#count > MOST_DOWNLOADS)
            throw new Error(`cannot fetch ${asked}: the limit is ${MOST_DOWNLOADS} files`);
          const { bytes, url } = await download(asked, limits);
          fs.writeFileSync(file, bytes);
          this.outcomes[asked] = { file, url, size: bytes.length };
        } catch (/** @type {any} */ error) {
          this.outcomes[asked] = { failure: error.message };
        }
      }
    };
    await Promise.all(Array.from({ length: DOWNLOADS_AT_ONCE }, work));
  }

  discard() {
    if (this.#folder) fs.rmSync(this.#folder, { recursive: true, force: true });
  }
}

/**
 * @param {string | Uint8Array} input
 * @param {Options} options
 * @param {boolean} keepsEncoding
 * @returns {import('../twins.js').Steps<Result & { encoding: string, bom: boolean }>}
 */
function* embed(input, options, keepsEncoding) {
  requireText(input);
  validate(options, schema);
  const reads = isPath(input);
  const { filename, inline = 'all', minify = false, remote } = options;
  const page = reads ? input : (filename ?? path.join(options.source ?? '.', 'index.html'));
  const own = { path: page, reads, filename, keepsEncoding, source: options.source ?? path.dirname(page) };
  const answers = new Answers(options);
  const downloads = remote ? new Downloads() : undefined;
  const request = Object.assign(settings(Object.assign({}, options, { inline, minify, hash: false })), own, {
    downloads: downloads?.outcomes,
  });
  try {
    for (;;) {
      const result = yield* answers.settle('inline', request, { input: reads ? '' : input });
      if (!downloads || result.toFetch.length === 0) return result;
      yield downloads.fetch(result.toFetch, options);
    }
  } finally {
    downloads?.discard();
  }
}

/**
 * @param {string | Uint8Array} input
 * @param {Options} [options]
 * @returns {import('../twins.js').Steps<Result>}
 */
function* asText(input, options = {}) {
  const { html, files, warnings } = yield* embed(input, options, false);
  return { html, files, warnings };
}

/**
 * The page in its own encoding.
 * @param {string | Uint8Array} input
 * @param {Options} options
 * @returns {import('../twins.js').Steps<Result & { bytes: Buffer }>}
 */
function* asBytes(input, options) {
  const { html, files, warnings, encoding, bom } = yield* embed(input, options, true);
  return { html, files, warnings, bytes: require('../core/text.js').encode(html, { encoding, bom }) };
}

const [inline, settleNow] = twins(asText);

/** @type {typeof settleNow} */
function inlineSync(input, options) {
  validate(
    { remote: options?.remote },
    { remote: { expected: 'off in inlineSync, which cannot wait', accepts: (on) => !on } },
  );
  return settleNow(input, options);
}

module.exports = { asBytes, inline, inlineSync, schema };
