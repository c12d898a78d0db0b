'use strict';
const { schema } = require('../api/process-html.js');
const { validate } = require('../api/validate.js');
const { processingStream } = require('../process-html/stream.js');
const { isPage } = require('./pages.js');

/** @param {Omit<import('../../index').ProcessHtmlOptions, 'filename'>} [options] */
function processHtml(options = {}) {
  validate(options, schema);
  return processingStream('groundup-native', options, { isDropIn: false, accepts: isPage });
}

exports.processHtml = processHtml;
