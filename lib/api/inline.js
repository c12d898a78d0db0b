'use strict';
const fs = require('node:fs');
const path = require('node:path');
const { Chores } = require('../tools/builds/chores.js');
const { call } = require('../native/call.js');
const { twins } = require('../native/twins.js');
const { settings } = require('../tools/options/settings.js');
const { validateOptions, withDefaults } = require('../tools/options/table.js');
const { requireText, validate } = require('../tools/common/validate.js');

/**
 * @typedef {import('../../index').InlineOptions} Options
 * @typedef {import('../../index').InlineResult} Result
 * @typedef {import('../native/jobs').Jobs['inline']} Job
 */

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
  /** @type {import('../native/jobs').Downloads} */
  outcomes = {};
  #folder = '';
  #count = 0;

  /**
   * @param {string[]} urls
   * @param {Options} limits
   */
  async fetch(urls, limits) {
    const { download } = require('../tools/common/download.js');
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
 * @returns {import('../native/twins.js').Steps<Job['result']>}
 */
function* embed(input, options, keepsEncoding) {
  requireText(input);
  validateOptions('inline', options);
  const reads = isPath(input);
  const { filename, remote, timeout, maxBytes } = withDefaults('inline', options);
  const page = reads ? input : (filename ?? path.join(options.source ?? '.', 'index.html'));
  /** @type {Job['options']} */
  const own = { path: page, reads, filename, keepsEncoding, source: options.source ?? path.dirname(page) };
  const answerers = new Chores(options).answerers();
  const downloads = remote ? new Downloads() : undefined;
  const request = Object.assign(settings('inline', options), own, { downloads: downloads?.outcomes });
  try {
    for (;;) {
      const result = yield* call('inline', request, reads ? '' : input, answerers);
      if (!downloads || result.toFetch.length === 0) return result;
      yield downloads.fetch(result.toFetch, { timeout, maxBytes });
    }
  } finally {
    downloads?.discard();
  }
}

/**
 * @param {string | Uint8Array} input
 * @param {Options} [options]
 * @returns {import('../native/twins.js').Steps<Result>}
 */
function* asText(input, options = {}) {
  const { text: html, files, warnings } = yield* embed(input, options, false);
  return { html, files, warnings };
}

/**
 * The page in its own encoding.
 * @param {string | Uint8Array} input
 * @param {Options} options
 * @returns {import('../native/twins.js').Steps<Result & { bytes: Buffer }>}
 */
function* asBytes(input, options) {
  const { text: html, files, warnings, encoding, bom } = yield* embed(input, options, true);
  return { html, files, warnings, bytes: require('../native/text.js').encode(html, { encoding, bom }) };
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

module.exports = { asBytes, inline, inlineSync };
