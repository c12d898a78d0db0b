'use strict';
const os = require('node:os');
const path = require('node:path');
const { Expansion } = require('../common/limits.js');
const { errorAt } = require('../../native/text.js');
const { LINE_END, blocksIn } = require('./blocks.js');
const { builtIn } = require('./built-in.js');
const { Draft } = require('./draft.js');

/**
 * @typedef {import('./blocks.js').Found} Found
 * @typedef {import('../../native/twins.js').Steps<string>} Steps
 */

/** One run of a processor over a page, or over a file that a page includes. */
class Page {
  /**
   * @param {import('./processor.js').Processor} processor
   * @param {string} text
   * @param {string} [file]
   * @param {Expansion} [expansion]
   */
  constructor(processor, text, file, expansion = new Expansion()) {
    const { isDropIn } = processor.flavour;
    this.processor = processor;
    this.file = file;
    this.expansion = expansion;
    this.linefeed = isDropIn ? os.EOL : (/\r\n|\r|\n/.exec(text)?.[0] ?? '\n');
    this.text = isDropIn ? text.replace(LINE_END, os.EOL) : text;
  }

  /** @returns {Steps} */
  *run() {
    const { processor, text, file } = this;
    const { commentMarker: word, strip } = processor.options;
    Object.assign(processor, { content: text, linefeed: this.linefeed });
    const blocks = blocksIn(text, { word, file });
    yield* processor.parser.list(blocks, file);
    let draft = new Draft(text);
    for (const found of blocks) {
      const { type } = found.block;
      const hook = processor.blockTypes.get(type);
      if (!this.#selects(found.block)) draft.replaceNext(found.text, strip ? found.body : found.text);
      else if (hook) draft = new Draft(yield* this.#ask(hook, found, String(draft)));
      else {
        const outcome = builtIn[type](found, this);
        const replacement = typeof outcome === 'object' ? yield* outcome : outcome;
        const isReplaced = draft.replaceNext(found.text, replacement ?? found.text);
        if (isReplaced && type === 'remove' && found.fillsLines) draft.joinLines();
      }
    }
    return String(draft);
  }

  /** @param {Found['block']} block */
  #selects({ type, targets }) {
    const { options, blockTypes, flavour } = this.processor;
    const isBuiltIn = Object.hasOwn(builtIn, type) && (type !== 'replace' || flavour.hasReplace);
    if (!isBuiltIn && !blockTypes.has(type)) return false;
    return !targets || (options.environment ? targets.includes(options.environment) : !options.strip);
  }

  /**
   * @param {import('../../../index').ProcessHtmlHook} hook
   * @param {Found} found
   * @param {string} document
   * @returns {Steps}
   */
  *#ask(hook, found, document) {
    const { processor, linefeed } = this;
    const { block, text } = found;
    // An included file may have had other line ends.
    processor.linefeed = linefeed;
    const result = yield hook.call(processor, document, block, text, block.raw.slice(1, -1).join(linefeed), this.file);
    if (typeof result === 'string') return result;
    const message = `the hook for "${block.type}" must return the whole new document`;
    throw this.#errorAt(found, { code: 'invalid-option', message });
  }

  /**
   * @param {Found} found
   * @param {string} text
   * @param {string} file
   * @returns {Steps}
   */
  *include(found, text, file) {
    let expansion;
    try {
      expansion = this.expansion.enter(path.resolve(file));
    } catch (/** @type {any} */ { code, message }) {
      throw this.#errorAt(found, { code, message });
    }
    return yield* new Page(this.processor, text, file, expansion).run();
  }

  /**
   * Throws for a block that cannot run. A drop-in goes on, as its original does.
   * @param {Found} found
   * @param {Parameters<typeof errorAt>[0]} problem
   * @returns {undefined}
   */
  refuse(found, problem) {
    if (!this.processor.flavour.isDropIn) throw this.#errorAt(found, problem);
  }

  /**
   * @param {Found} found
   * @param {Parameters<typeof errorAt>[0]} problem
   */
  #errorAt({ offset }, problem) {
    return errorAt(problem, { text: this.text, offset, file: this.file });
  }
}

exports.Page = Page;
