'use strict';
// Each plugin is loaded when it is first used.

/**
 * @param {string} file
 * @param {string} name
 * @returns {(...args: unknown[]) => import('node:stream').Transform}
 */
const plugin =
  (file, name) =>
  (...args) =>
    require(file)[name](...args);

exports.collectCSS = plugin('./collect-css.js', 'collectCSS');
exports.inline = plugin('./inline.js', 'inline');
exports.inlineSource = plugin('./inline-source.js', 'inlineSource');
exports.useref = plugin('./useref.js', 'useref');
exports.htmlReplace = plugin('./html-replace.js', 'htmlReplace');
exports.processHtml = plugin('./process-html.js', 'processHtml');
exports.editHtml = plugin('./edit-html.js', 'editHtml');
exports.minify = plugin('./minify.js', 'minify');
