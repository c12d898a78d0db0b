'use strict';
// The types of block that need no hook.
const path = require('node:path');
const { isFile, readText } = require('../common/files.js');
const { embedScript, embedStyle } = require('../../native/markup.js');
const { pathOf } = require('../common/urls.js');
const { quoted, withAttribute } = require('./attribute.js');
const { withoutLastLineEnd } = require('./blocks.js');
const { sourcesIn } = require('./sources.js');

/**
 * @typedef {import('./blocks.js').Found} Found
 * @typedef {import('./page.js').Page} Page
 * @typedef {import('../../native/twins.js').Steps<string | undefined>} Steps
 * @typedef {(found: Found, page: Page) => Steps | string | undefined} BuiltIn Gives what replaces the block, or nothing
 *   to leave it.
 */

/** @type {(found: Found, page: Page) => undefined} */
const lacksValue = (found, page) =>
  page.refuse(found, {
    code: 'unknown-block',
    message: 'this block has no value',
    hint: 'Write one before the end of the marker.',
  });

/**
 * @param {string} url
 * @param {Found} found
 * @param {Page} page
 */
function fileFor(url, found, page) {
  const folder = page.processor.options.includeBase || path.dirname(page.file ?? '');
  const tried = [...new Set([url, pathOf(url)])].map((name) => path.join(folder, name));
  const file = tried.find(isFile);
  if (!file) page.refuse(found, { code: 'missing-file', message: `cannot find ${url}: tried ${tried.join(', ')}` });
  return file ?? tried[0];
}

/**
 * @param {'script' | 'link'} tag
 * @param {Found} found
 * @param {Page} page
 * @returns {import('../../native/twins.js').Steps<string>}
 */
function* codeOf(tag, found, page) {
  const { asset } = found.block;
  const sources = asset ? [{ tag, url: asset }] : yield* sourcesIn(found.body);
  const texts = [];
  for (const { url } of sources.filter((source) => source.tag === tag)) {
    const { text } = readText(fileFor(url, found, page), tag === 'link' ? 'css' : 'other');
    texts.push(yield* (tag === 'link' ? embedStyle : embedScript)(page.expansion.grow(text)));
  }
  return page.linefeed + texts.join(page.linefeed) + found.block.indent;
}

/** @type {BuiltIn} */
function* js(found, page) {
  const { inline, asset, indent } = found.block;
  if (inline) return `${indent}<script>${yield* codeOf('script', found, page)}</script>`;
  return asset ? `${indent}<script src=${quoted(asset)}></script>` : lacksValue(found, page);
}

/** @type {BuiltIn} */
function* css(found, page) {
  const { inline, scoped, asset, indent } = found.block;
  if (inline) return `${indent}<style${scoped ? ' scoped' : ''}>${yield* codeOf('link', found, page)}</style>`;
  return asset ? `${indent}<link rel="stylesheet" href=${quoted(asset)}>` : lacksValue(found, page);
}

/** @type {BuiltIn} */
function attr(found, page) {
  const { block, body, words } = found;
  return block.attr && words ? withAttribute(body, block.attr, words) : lacksValue(found, page);
}

/** @type {BuiltIn} */
function* include(found, page) {
  const { asset, indent } = found.block;
  if (!asset) return lacksValue(found, page);
  const file = fileFor(asset, found, page);
  if (!isFile(file)) return undefined;
  const text = page.expansion.grow(readText(file, 'html').text);
  return indent + withoutLastLineEnd(page.processor.options.recursive ? yield* page.include(found, text, file) : text);
}

/** @type {BuiltIn} */
function template({ block: { indent }, body }, { processor }) {
  const text = processor.template(body, processor.data, processor.options.templateSettings);
  return indent + text.trim().replace(/\n\s*/g, `\n${indent}`);
}

/** @type {BuiltIn} */
const replace = (found, page) => (found.words ? found.words.replace(/^['"]|['"]$/g, '') : lacksValue(found, page));

/** @type {Record<string, BuiltIn>} */
exports.builtIn = { js, css, attr, include, template, replace, remove: () => '' };
