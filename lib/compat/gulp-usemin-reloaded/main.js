'use strict';
const { EOL } = require('node:os');
const path = require('node:path');
const { Edits } = require('../../native/edits.js');
const { readBytes } = require('../../tools/common/files.js');
const { attributeOf, textOf } = require('../../native/scan.js');
const { decode, errorAt } = require('../../native/text.js');
const { isLocal, pathOf, slashed } = require('../../tools/common/urls.js');
const { newFile } = require('../shared/vinyl/transform.js');
const { pageTransform } = require('../shared/pipelines/pages.js');
const { runPipeline, withConcat } = require('../shared/pipelines/run.js');
const { isBundle, scanBody, surround } = require('../gulp-usemin/body.js');
const { blocksIn } = require('./markers.js');

/**
 * @typedef {import('vinyl')} Vinyl
 * @typedef {import('../../native/scan.js').Element} Element
 */

/** @param {Element} element */
const sourceOf = (element) => attributeOf(element, 'href') ?? attributeOf(element, 'src');

/**
 * The elements that stand in no other.
 * @param {string} body
 * @returns {import('../../native/twins.js').Steps<Element[]>}
 */
function* nodesOf(body) {
  /** @type {Element[]} */
  const nodes = [];
  for (const element of (yield* scanBody(body)).elements) {
    if (element.outer.start >= (nodes.at(-1)?.outer.end ?? 0)) nodes.push(element);
  }
  return nodes;
}

/**
 * @param {Element} model
 * @param {string} url
 * @param {string} [attrs]
 */
function tagLike(model, url, attrs = '') {
  const own = attributeOf(model, 'rel')?.value;
  const needsRel = model.name === 'link' && !/(^|\s)rel\s*=/i.test(attrs);
  const rel = needsRel ? ` rel="${own && !/stylesheet/i.test(own) ? own : 'stylesheet'}"` : '';
  const start = `<${model.name}${rel} ${sourceOf(model)?.name}="${url}"${attrs && ` ${attrs} `}`;
  return model.isVoid ? `${start}/>` : `${start}></${model.name}>`;
}

/**
 * @param {Vinyl} page
 * @param {string} text
 * @param {import('./markers.js').Block} block
 * @param {import('../../../types/compat/gulp-usemin-reloaded').Rule} rule
 * @returns {import('../../native/twins.js').Steps<{ replacement: string, bundles: Vinyl[] }>}
 */
function* applyRule(page, text, block, rule) {
  const { context, outPath, attrs } = block.header;
  const body = textOf(text, block.body);
  const elements = yield* nodesOf(body);
  const references = elements
    .map((element) => ({ element, url: sourceOf(element)?.value.trim() ?? '', tag: textOf(body, element.outer) }))
    .filter(({ url }) => url);
  const local = references.filter(({ url }) => isLocal(url));
  const files = local.map(({ url }) => {
    const source = path.resolve(path.join(page.base, pathOf(url)));
    return newFile(page, { path: source, contents: readBytes(source) });
  });

  if (typeof rule === 'function') {
    const nodes = elements.map(({ name, attributes }) => ({
      _tagName: name,
      ...Object.fromEntries(attributes.map((attribute) => [attribute.name, attribute.value])),
    }));
    const [startTag, endTag] = [block.open, block.close].map(({ start, end }) => text.slice(start + 4, end - 3));
    const answer = yield rule({ ...block.header, nodes, startTag, endTag, files }, text);
    if (answer != null) return { replacement: String(answer), bundles: [] };
  }
  if (local.length === 0) return { replacement: surround(body, references, ''), bundles: [] };
  if (!outPath) {
    const problem = { code: 'invalid-block', message: 'this block names no output file' };
    throw errorAt(problem, { text, offset: block.start, file: page.path });
  }
  const pointAt = (/** @type {string} */ url) =>
    surround(body, references, url && tagLike(local[0].element, url, attrs));
  if (typeof rule === 'function') return { replacement: pointAt(outPath), bundles: [] };

  const name = path.join('.', outPath);
  const place = { base: process.cwd(), path: name };
  /** @type {Vinyl[]} */
  const bundles = yield runPipeline(files, withConcat(rule, context), { name, separator: EOL, place });
  const final = bundles.findLast(isBundle);
  return { replacement: pointAt(final ? (outPath.startsWith('/') ? '/' : '') + slashed(final.relative) : ''), bundles };
}

/**
 * @param {import('../../../types/compat/gulp-usemin-reloaded').Options | null} [options]
 * @returns {import('node:stream').Transform}
 */
function usemin(options) {
  /** @type {import('../../../types/compat/gulp-usemin-reloaded').Rules} */
  const rules = { ...options?.rules, build: { remove: () => '', ...options?.rules?.build } };

  /**
   * @param {import('vinyl').BufferFile} page
   * @param {import('../shared/pipelines/pages.js').Output} output
   * @returns {import('../../native/twins.js').Steps<void>}
   */
  function* work(page, output) {
    const { text, encode } = decode(page.contents, 'html');
    const edits = new Edits();
    const files = [];
    for (const block of yield* blocksIn(text, page.path, rules)) {
      const rule = rules[block.header.action][block.header.context];
      const { replacement, bundles } = yield* applyRule(page, text, block, rule);
      edits.replace(block, replacement);
      files.push(...bundles);
    }
    const contents = edits.isEmpty ? page.contents : encode(edits.apply(text));
    const place = { base: page.base, path: page.path };
    const built = newFile(page, { ...place, cwd: page.cwd, contents });
    const steps = Array.isArray(rules.build.html) ? rules.build.html : [];
    files.push(...(yield runPipeline([built], steps, { name: page.relative, separator: EOL, place })));
    files.forEach(output.push);
  }

  return pageTransform('gulp-usemin-reloaded', work, { streams: 'Streams are not supported!' });
}

module.exports = usemin;
