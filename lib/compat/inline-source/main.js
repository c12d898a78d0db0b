'use strict';
const { inlineHtmlOrFile } = require('../../inline-source/run.js');
const { drive } = require('../../twins.js');

/** @type {typeof import('./types').inlineSource} */
const inlineSource = (htmlpath, options) => drive(inlineHtmlOrFile(htmlpath, options ?? {}));

exports.inlineSource = inlineSource;
