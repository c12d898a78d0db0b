'use strict';
// Each export is assigned by name, because that is how Node finds the names for `import`.

/**
 * A function whose module is loaded at its first call, so that a program pays only for what it uses.
 * @param {string} file
 * @param {string} name
 * @returns {(...args: any[]) => any}
 */
function lazy(file, name) {
  /** @type {Function | undefined} */
  let loaded;
  /** @type {(...args: any[]) => any} */
  const call = (...args) => /** @type {Function} */ (loaded ??= require(`./lib/api/${file}.js`)[name])(...args);
  return Object.defineProperty(call, 'name', { value: name });
}

exports.build = lazy('build', 'build');
exports.minifyHtml = lazy('minify', 'minifyHtml');
exports.minifyHtmlSync = lazy('minify', 'minifyHtmlSync');
exports.minifyCss = lazy('minify', 'minifyCss');
exports.minifyCssSync = lazy('minify', 'minifyCssSync');
exports.minifyJs = lazy('minify', 'minifyJs');
exports.minifyJsSync = lazy('minify', 'minifyJsSync');
exports.useref = lazy('useref', 'useref');
exports.userefSync = lazy('useref', 'userefSync');
exports.inline = lazy('inline', 'inline');
exports.inlineSync = lazy('inline', 'inlineSync');
exports.inlineSource = lazy('inline-source', 'inlineSource');
exports.inlineSourceSync = lazy('inline-source', 'inlineSourceSync');
exports.collectCSS = lazy('collect-css', 'collectCSS');
exports.collectCSSSync = lazy('collect-css', 'collectCSSSync');
exports.collectCssInFile = lazy('collect-css', 'collectCssInFile');
exports.collectCssInFileSync = lazy('collect-css', 'collectCssInFileSync');
exports.dataUrl = lazy('data-url', 'dataUrl');
exports.dataUrlSync = lazy('data-url', 'dataUrlSync');
exports.htmlReplace = lazy('html-replace', 'htmlReplace');
exports.htmlReplaceSync = lazy('html-replace', 'htmlReplaceSync');
exports.processHtml = lazy('process-html', 'processHtml');
exports.processHtmlSync = lazy('process-html', 'processHtmlSync');
exports.editHtml = lazy('edit-html', 'editHtml');
exports.editHtmlSync = lazy('edit-html', 'editHtmlSync');
exports.watch = lazy('watch', 'watch');
exports.check = lazy('check', 'check');
exports.verify = lazy('verify', 'verify');
exports.compose = lazy('compose', 'compose');
exports.compileTemplate = lazy('template', 'compileTemplate');
exports.precompileTemplate = lazy('template', 'precompileTemplate');

// These are no functions. The assignment gives `import` their names, and a getter loads each when it is read.
const unread = /** @type {unknown} */ (undefined);
exports.HtmlCompiler = unread;
exports.HTMLCompiler = unread;
exports.DOMinion = unread;
exports.Errors = unread;
exports.colors = unread;
exports.ductTape = unread;
for (const [name, load] of Object.entries({
  HtmlCompiler: () => require('./lib/api/template.js').HtmlCompiler,
  HTMLCompiler: () => require('./lib/api/template.js').HtmlCompiler,
  DOMinion: () => require('./lib/browser/dominion/main.js').DOMinion,
  Errors: () => require('./lib/browser/error-kinds.js').Errors,
  colors: () => require('./lib/browser/colors.js').colors,
  ductTape: () => require('./lib/compat/groundup/duct-tape/main.js'),
})) {
  Object.defineProperty(exports, name, { enumerable: true, get: load });
}
