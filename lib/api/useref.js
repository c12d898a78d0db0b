'use strict';
const { call } = require('../native/call.js');
const { twins } = require('../native/twins.js');
const { isRecord, requireText, rules, validate } = require('../tools/common/validate.js');

/**
 * @typedef {import('../../index').UserefOptions} Options
 * @typedef {import('../../index').UserefResult} Result
 * @typedef {import('../native/jobs').UserefBlock} Block
 */

const schema = { noconcat: rules.flag, parseSourcePath: rules.function, transformTargetPath: rules.function };

/**
 * An assignment that is safe for a name such as `__proto__`.
 * @param {Record<string, unknown>} record
 * @param {string} name
 * @param {unknown} value
 */
function define(record, name, value) {
  if (!(name in record)) record[name] = value;
  else Object.defineProperty(record, name, { value, enumerable: true, writable: true, configurable: true });
}

/** @param {Block[]} blocks */
function mapOf(blocks) {
  /** @type {Result[1]} */
  const map = {};
  let removed = 0;
  let repeated = 0;
  for (const { kind, target, searchPaths, assets } of blocks) {
    if (!Object.hasOwn(map, kind)) define(map, kind, {});
    let key = kind === 'remove' ? String(removed++) : String(target ?? undefined);
    if (Object.hasOwn(map[kind], key)) key += repeated++;
    define(map[kind], key, searchPaths === null ? { assets } : { assets, searchPaths });
  }
  return map;
}

/**
 * @param {Block} block
 * @param {Options} options
 * @returns {import('../native/twins.js').Steps<{ target: string | null, replacement?: string }>}
 */
function* askHooks({ kind, target: written, body, attributes, searchPaths }, options) {
  const transformed =
    typeof options.transformTargetPath === 'function'
      ? yield options.transformTargetPath(written ?? 'replace', kind)
      : null;
  const target = transformed == null ? written : String(transformed);
  const handler = ['js', 'css', 'remove'].includes(kind) || !Object.hasOwn(options, kind) ? undefined : options[kind];
  if (typeof handler !== 'function') return { target };
  const replacement = yield handler(body, target ?? 'replace', attributes ?? undefined, searchPaths ?? undefined);
  return { target, replacement: replacement == null ? undefined : String(replacement) };
}

/**
 * Unknown options are ignored here, as useref ignores them.
 * @param {string | Uint8Array} html
 * @param {Options} options
 * @param {boolean} [lenient] An unclosed block stays as it is.
 * @returns {import('../native/twins.js').Steps<[html: string, blocks: Block[]]>}
 */
function* replaceBlocks(html, options, lenient = false) {
  const noconcat = Boolean(options.noconcat);
  const hasHooks =
    Boolean(options.parseSourcePath || options.transformTargetPath) ||
    Object.values(options).some((value) => typeof value === 'function');
  const { text, blocks } = yield* call('useref', { noconcat, lenient, hasHooks }, html);
  if (!hasHooks) return [text, blocks];
  const answers = [];
  for (const block of blocks) {
    if (options.parseSourcePath) {
      if (typeof options.parseSourcePath !== 'function') throw new Error('options.parseSourcePath must be a function');
      block.assets = [];
      for (const line of block.liveBody.split(/\r?\n/)) {
        block.assets.push(...[(yield options.parseSourcePath(line, block.kind)) || []].flat());
      }
    }
    answers.push(yield* askHooks(block, options));
  }
  const differs = answers.some(
    ({ target, replacement }, index) => target !== blocks[index].target || replacement !== undefined,
  );
  return [differs ? (yield* call('useref', { noconcat, lenient, answers }, html)).text : text, blocks];
}

/**
 * Any function that is no option handles the blocks of its name.
 * @param {unknown} options
 */
const withoutHandlers = (options) =>
  isRecord(options)
    ? Object.fromEntries(Object.entries(options).filter(([, value]) => typeof value !== 'function'))
    : options;

const [useref, userefSync] = twins(
  /**
   * @param {string | Uint8Array} html
   * @param {Options} [options]
   * @returns {import('../native/twins.js').Steps<Result>}
   */
  function* (html, options) {
    requireText(html);
    if (options !== undefined) validate(withoutHandlers(options), schema);
    const [text, blocks] = yield* replaceBlocks(html, options ?? {});
    return [text, mapOf(blocks)];
  },
);

module.exports = { mapOf, replaceBlocks, useref, userefSync };
