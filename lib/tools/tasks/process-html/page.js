'use strict';
// Has the core run the blocks of a page, and answers for the processor. See `src/tasks/process_html`.
const { EOL } = require('node:os');
const { call, callSync } = require('../../../native/call.js');

/**
 * @typedef {import('./processor.js').Processor} Processor
 * @typedef {import('../../../native/jobs').ProcessorSettings} Settings
 */

const LINE_END = /\r\n|\r|\n/g;

/**
 * The drop-ins do not check their options, so these may be of any type.
 * @param {Processor} processor
 * @returns {Settings}
 */
function settingsOf({ options, blockTypes, flavour }) {
  return {
    ...flavour,
    environment: String(options.environment || ''),
    includeBase: String(options.includeBase || ''),
    commentMarker: String(options.commentMarker),
    strip: Boolean(options.strip),
    recursive: Boolean(options.recursive),
    lists: Boolean(options.list),
    hooked: [...blockTypes.keys()].filter((name) => typeof name === 'string' && blockTypes.get(name)),
    isWatched: Boolean(options.list || options.customBlockTypes?.length || blockTypes.size),
  };
}

/**
 * @param {import('../../../native/jobs').ProcessHtmlBlock} block
 * @returns {import('../../../../index').ProcessHtmlBlock}
 */
function blockForUser({ type, attr, targets = null, inline, scoped, asset, indent, text }) {
  const raw = text.split(LINE_END);
  return { type, attr: attr ?? undefined, targets, inline, scoped, asset: asset ?? undefined, indent, raw };
}

/**
 * @param {string} html
 * @param {string} commentMarker
 * @param {string} [file]
 */
const blocksIn = (html, commentMarker, file) =>
  callSync('processHtmlBlocks', { filename: String(file ?? ''), commentMarker: String(commentMarker) }, html).map(
    blockForUser,
  );

/**
 * @param {Processor} processor
 * @param {string | Uint8Array} page A drop-in gives a string.
 * @param {string} [path]
 * @returns {import('../../../native/twins.js').Steps<string>}
 */
function* runBlocks(processor, page, path) {
  const request = { filename: String(path ?? ''), settings: settingsOf(processor) };
  if (processor.flavour.isDropIn)
    Object.assign(processor, { content: /** @type {string} */ (page).replace(LINE_END, EOL), linefeed: EOL });
  if (!request.settings.isWatched) {
    const { isPlain, text } = yield* call('processHtmlIfPlain', request, page);
    if (isPlain) return text;
  }
  const { text } = yield* call('processHtml', request, page, {
    enterPage({ file, content, linefeed, listed }) {
      Object.assign(processor, { content, linefeed });
      processor.parser.list(listed, file ?? path);
      return null;
    },
    renderBlock: ({ body }) => processor.template(body, processor.data, processor.options.templateSettings),
    *runBlockHook({ file, document, linefeed, block }) {
      const [hook, shown] = [processor.blockTypes.get(block.type), blockForUser(block)];
      // An included file may have had other line ends.
      processor.linefeed = linefeed;
      const body = shown.raw.slice(1, -1).join(linefeed);
      const result = yield hook?.call(processor, document, shown, block.text, body, file ?? path);
      return { document: typeof result === 'string' ? result : null, settings: settingsOf(processor) };
    },
  });
  return text;
}

module.exports = { blocksIn, runBlocks };
