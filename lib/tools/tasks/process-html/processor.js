'use strict';
const path = require('node:path');
const { readBytes } = require('../../common/files.js');
const { checkedTemplate } = require('../../common/lodash-template.js');
const { decode } = require('../../../native/text.js');
const { driveSync } = require('../../../native/twins.js');
const { runBlocks } = require('./page.js');
const { Parser } = require('./parser.js');

/**
 * @typedef {import('../../../../index').HtmlProcessorOptions & { process?: boolean }} Options
 * @typedef {object} Flavour
 * @property {boolean} isDropIn Line ends become those of the system, and a block that cannot run stays without a word.
 * @property {boolean} hasReplace Whether `replace` is a type of block.
 */

/** The state that the pages of one run share, and the `this` of hooks. */
class Processor {
  /** @type {Map<string, import('../../../../index').ProcessHtmlHook>} */
  blockTypes = new Map();
  /** @type {string | undefined} */
  linefeed;

  /**
   * @param {Options | null | undefined} options
   * @param {Flavour} flavour
   */
  constructor(options, flavour) {
    const given = Object.entries(options ?? {}).filter(([, value]) => value !== undefined);
    this.flavour = flavour;
    this.options = {
      data: {},
      environment: '',
      templateSettings: null,
      includeBase: null,
      commentMarker: 'build',
      strip: false,
      recursive: false,
      customBlockTypes: [],
      .../** @type {Options} */ (Object.fromEntries(given)),
    };
    /** @type {Record<string, any>} */
    this.data = { ...this.options.data, environment: this.options.environment };
    this.parser = new Parser(this.options);
    for (const entry of this.options.customBlockTypes ?? []) {
      const loaded = typeof entry === 'function' ? entry : require(path.resolve(entry));
      (loaded.default ?? loaded).call(this, this);
    }
  }

  /**
   * @param {string} name
   * @param {import('../../../../index').ProcessHtmlHook} hook
   */
  registerBlockType(name, hook) {
    this.blockTypes.set(name, hook);
  }

  /** @param {string} file */
  process(file) {
    const bytes = readBytes(file);
    const mark = bytes.toString('hex', 0, 3) === 'efbbbf' ? '\uFEFF' : '';
    return mark + this.processContent(decode(bytes, 'html').text, file);
  }

  /**
   * @param {string} text
   * @param {string} [file]
   * @returns {string}
   */
  processContent(text, file) {
    return driveSync(runBlocks(this, text, file));
  }

  /**
   * @param {string} text
   * @param {object} [data]
   * @param {object | null} [settings]
   * @returns {string}
   */
  template(text, data, settings) {
    return require('lodash').template(checkedTemplate(text, settings), settings ?? undefined)(data);
  }
}

/**
 * Runs the blocks of a page and then, with the option `process`, the whole page as a template.
 * @param {Processor} processor
 * @param {string | Uint8Array} page
 * @param {string} [file]
 * @returns {import('../../../native/twins.js').Steps<string>}
 */
function* render(processor, page, file) {
  const html = yield* runBlocks(processor, page, file);
  if (!processor.options.process) return html;
  return processor.template(html, require('lodash').cloneDeep(processor.data), processor.options.templateSettings);
}

module.exports = { Processor, render };
