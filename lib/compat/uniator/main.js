'use strict';
const { collectInFile, collectInText } = require('../../tools/tasks/collect-css/collect.js');
const { rebase } = require('../../tools/common/urls.js');
const { driveSync } = require('../../native/twins.js');

/** @type {typeof import('../../../types/compat/uniator').collectCSS} */
const collectCSS = (html, settings) => driveSync(collectInText(html, settings ?? {}));

/** @type {typeof import('../../../types/compat/uniator').collectCssInFile} */
const collectCssInFile = (file, settings) => driveSync(collectInFile(file, settings ?? {}));

/** @type {typeof import('../../../types/compat/uniator').getUpdatedUrl} */
const getUpdatedUrl = ({ url, sourceDir, destDir }) => rebase(url, sourceDir, destDir);

module.exports = { collectCSS, collectCssInFile, getUpdatedUrl };
