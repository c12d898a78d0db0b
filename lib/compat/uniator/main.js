'use strict';
const { collectInFile, collectInText } = require('../../collect-css/collect.js');
const { getUpdatedUrl } = require('../../collect-css/settings.js');
const { driveSync } = require('../../twins.js');

/** @type {typeof import('./types').collectCSS} */
const collectCSS = (html, settings) => driveSync(collectInText(html, settings ?? {}));

/** @type {typeof import('./types').collectCssInFile} */
const collectCssInFile = (file, settings) => driveSync(collectInFile(file, settings ?? {}));

module.exports = { collectCSS, collectCssInFile, getUpdatedUrl };
