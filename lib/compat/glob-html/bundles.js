'use strict';
// The `concat` option: one file for each tag name and group.
const path = require('node:path');
const { minify } = require('../../native/code.js');
const { isFile, readBytes } = require('../../tools/common/files.js');
const { Expansion } = require('../../tools/common/limits.js');
const { attributeOf } = require('../../native/scan.js');
const { decode, errorAt } = require('../../native/text.js');
const { isLocal, pathOf } = require('../../tools/common/urls.js');
const { GroundupError } = require('../../native/errors.js');
const { urlFor, urlOf } = require('./tags.js');

/**
 * @template R
 * @typedef {import('../../native/twins.js').Steps<R>} Steps
 */
/**
 * @typedef {import('./expand.js').Copy} Copy
 * @typedef {import('./expand.js').Page} Page
 * @typedef {import('../../../types/compat/glob-html').Options & { basepath: string, outdir: string }} Settings
 * @typedef {{ name: string, file: string, language: 'js' | 'css', members: Copy[] }} Bundle
 */

const BYTE_ORDER_MARK = /^(efbbbf|fffe|feff)/;
const LINE_END = Buffer.from('\n');

/** @param {Copy} copy */
const addressOf = ({ element, url }) => url ?? urlOf(element) ?? '';

/**
 * Nothing for a tag that cannot join a bundle.
 * @param {Copy} copy
 */
function languageOf(copy) {
  if (!isLocal(addressOf(copy))) return undefined;
  if (copy.element.name === 'script') return 'js';
  const rel = attributeOf(copy.element, 'rel')?.value ?? 'stylesheet';
  return copy.element.name === 'link' && /\bstylesheet\b/i.test(rel) ? 'css' : undefined;
}

/**
 * @param {Copy[]} copies
 * @param {Settings} settings
 */
function groupCopies(copies, settings) {
  /** @type {Map<string, Bundle>} */
  const bundles = new Map();
  for (const copy of copies) {
    const language = languageOf(copy);
    if (!language) continue;
    const base = `${copy.group}${settings.minify ? '.min' : ''}.${language}`;
    const name = path.posix.join('.', settings[`${language}Prefix`] ?? language, base);
    const bundle = bundles.get(name) ?? { name, file: path.resolve(settings.outdir, name), language, members: [] };
    bundle.members.push(copy);
    bundles.set(name, bundle);
  }
  return [...bundles.values()];
}

/**
 * A bundle that only a wildcard finds is the output of an earlier run, and is left out.
 * @param {Page} page
 * @param {Bundle} bundle
 * @param {Set<string>} outputs
 * @param {string} basepath
 */
function sourcesOf(page, { members }, outputs, basepath) {
  const files = members.map((copy) => path.resolve(path.join(basepath, pathOf(addressOf(copy)))));
  const sources = new Set(files.filter((file) => !outputs.has(file)));
  for (const [index, { element, url }] of members.entries()) {
    const [file, place] = [files[index], { ...page, offset: element.tag.start }];
    if (!isFile(file)) throw errorAt({ code: 'missing-file', message: `cannot find ${file}` }, place);
    const isNamed = url === undefined || url === urlOf(element);
    if (outputs.has(file) && (isNamed || sources.size === 0)) {
      const hint = 'Choose another group, prefix or outdir.';
      throw errorAt({ code: 'output-conflict', message: `a bundle would overwrite the source ${file}`, hint }, place);
    }
  }
  return [...sources];
}

/**
 * Bytes are joined, so that sources in a legacy encoding still suit their page.
 * @param {string[]} sources
 * @param {string} file
 */
function join(sources, file) {
  const expansion = new Expansion().enter(file);
  const parts = sources.map((source) => {
    const bytes = readBytes(source);
    const text = expansion.grow(decode(bytes).text);
    return BYTE_ORDER_MARK.test(bytes.toString('hex', 0, 3)) ? Buffer.from(text) : bytes;
  });
  return Buffer.concat(parts.flatMap((part) => [LINE_END, part]).slice(1));
}

/**
 * @param {Bundle} bundle
 * @param {Buffer} bytes
 * @param {string[]} sources
 * @returns {Steps<Buffer>}
 */
function* compress({ file, language, members }, bytes, sources) {
  const module = attributeOf(members[0].element, 'type')?.value === 'module';
  /** @type {(content: Buffer, filename: string) => Steps<Buffer>} */
  const attempt = function* (content, filename) {
    const { text, encode } = decode(content, language === 'css' ? 'css' : 'other');
    const { code, warnings } = yield* minify(language, text, { filename, module });
    const problem = warnings.find((warning) => warning.code === 'syntax');
    if (problem) throw new GroundupError(problem);
    return encode(code);
  };
  try {
    return yield* attempt(bytes, file);
  } catch (error) {
    // The place in a source is of more use than the place in a bundle that is never written.
    for (const source of sources) yield* attempt(readBytes(source), source);
    throw error;
  }
}

/**
 * Collapses the tags of each bundle into the first. Nothing is written.
 * @param {Page} page
 * @param {Copy[]} copies
 * @param {Settings} settings
 * @returns {Steps<{ copies: Copy[], files: Map<string, Buffer> }>}
 */
function* concatenate(page, copies, settings) {
  const bundles = groupCopies(copies, settings);
  const outputs = new Set(bundles.map(({ file }) => file));
  const files = new Map();
  /** @type {Map<Copy, Copy[]>} */
  const replacements = new Map();
  for (const bundle of bundles) {
    const sources = sourcesOf(page, bundle, outputs, settings.basepath);
    const bytes = join(sources, bundle.file);
    const isMinified = settings.minify || (bundle.language === 'js' ? settings.minifyJs : settings.minifyCss);
    files.set(bundle.file, isMinified ? yield* compress(bundle, bytes, sources) : bytes);
    const [first, ...rest] = bundle.members;
    const lead = addressOf(first).startsWith('/') ? '/' : '';
    replacements.set(first, [{ ...first, url: lead + urlFor(bundle.name) }]);
    for (const copy of rest) replacements.set(copy, []);
  }
  return { copies: copies.flatMap((copy) => replacements.get(copy) ?? copy), files };
}

exports.concatenate = concatenate;
