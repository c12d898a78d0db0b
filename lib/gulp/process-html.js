'use strict';
const { schema } = require('../api/process-html.js');
const { validate } = require('../core/validate.js');
const { processingStream } = require('../process-html/stream.js');
const { isPage } = require('../vinyl/pages.js');

/** @param {Omit<import('../../index').ProcessHtmlOptions, 'filename'>} [options] */
function processHtml(options = {}) {
  validate(options, schema);
  return processingStream('groundup-native', options, { isDropIn: false, accepts: isPage });
}

exports.processHtml = processHtml;
