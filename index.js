'use strict';
// Each export is assigned by name, because that is how Node finds the names for `import`.
const { build } = require('./lib/api/build.js');
const minify = require('./lib/api/minify.js');
const { useref, userefSync } = require('./lib/api/useref.js');

exports.build = (/** @type {import('./index').BuildOptions | undefined} */ options) => build(options);
exports.minifyHtml = minify.minifyHtml;
exports.minifyHtmlSync = minify.minifyHtmlSync;
exports.minifyCss = minify.minifyCss;
exports.minifyCssSync = minify.minifyCssSync;
exports.minifyJs = minify.minifyJs;
exports.minifyJsSync = minify.minifyJsSync;
exports.useref = useref;
exports.userefSync = userefSync;
