'use strict';
const { Processor } = require('../../tools/tasks/process-html/processor.js');

class HTMLProcessor extends Processor {
  /** @param {import('../../../types/compat/htmlprocessor').Options | null} [options] */
  constructor(options) {
    super(options, { isDropIn: true, hasReplace: false });
  }
}

module.exports = HTMLProcessor;
