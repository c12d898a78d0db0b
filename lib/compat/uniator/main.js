'use strict';
const { collectInFile, collectInText } = require('../../tools/collect-css/collect.js');
const { getUpdatedUrl } = require('../../tools/collect-css/settings.js');
const { driveSync } = require('../../native/twins.js');

/** @type {typeof import('../../../types/compat/uniator').collectCSS} */
const collectCSS = (html, settings) => driveSync(collectInText(html, settings ?? {}));

/** @type {typeof import('../../../types/compat/uniator').collectCssInFile} */
const collectCssInFile = (file, settings) => driveSync(collectInFile(file, settings ?? {}));

module.exports = { collectCSS, collectCssInFile, getUpdatedUrl };
