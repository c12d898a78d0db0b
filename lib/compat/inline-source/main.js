'use strict';
const { inlineHtmlOrFile } = require('../../tools/tasks/inline-source/run.js');
const { drive } = require('../../native/twins.js');

/** @type {typeof import('../../../types/compat/inline-source').inlineSource} */
const inlineSource = (htmlpath, options) => drive(inlineHtmlOrFile(htmlpath, options ?? {}));

exports.inlineSource = inlineSource;
