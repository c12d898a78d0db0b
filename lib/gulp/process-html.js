'use strict';
const { schema } = require('../api/process-html.js');
const { validate } = require('../tools/common/validate.js');
const { processingStream } = require('../compat/shared/process-html-stream.js');
const { isPage } = require('../compat/shared/vinyl/pages.js');

/** @param {Omit<import('../../index').ProcessHtmlOptions, 'filename'>} [options] */
function processHtml(options = {}) {
  validate(options, schema);
  return processingStream('groundup-native', options, { isDropIn: false, accepts: isPage });
}

exports.processHtml = processHtml;
