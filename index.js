'use strict';
// Each export is assigned by name, because that is how Node finds the names for `import`.

/** @typedef {typeof import('./index')} Declared */

/**
 * A function whose module is loaded at its first call, so that a program pays only for what it uses.
 * @template {keyof Declared} Name
 * @param {Name} name
 * @param {() => Pick<Declared, NoInfer<Name>>} load
 * @returns {Declared[Name]}
 */
function lazy(name, load) {
  /** @type {Function | undefined} */
  let loaded;
  /** @type {Function} */
  const call = (/** @type {unknown[]} */ ...args) => (loaded ??= /** @type {Function} */ (load()[name]))(...args);
  return /** @type {Declared[Name]} */ (Object.defineProperty(call, 'name', { value: name }));
}

exports.build = lazy('build', () => require('./lib/api/build.js'));
exports.minifyHtml = lazy('minifyHtml', () => require('./lib/api/minify.js'));
exports.minifyHtmlSync = lazy('minifyHtmlSync', () => require('./lib/api/minify.js'));
exports.minifyCss = lazy('minifyCss', () => require('./lib/api/minify.js'));
exports.minifyCssSync = lazy('minifyCssSync', () => require('./lib/api/minify.js'));
exports.minifyJs = lazy('minifyJs', () => require('./lib/api/minify.js'));
exports.minifyJsSync = lazy('minifyJsSync', () => require('./lib/api/minify.js'));
exports.useref = lazy('useref', () => require('./lib/api/useref.js'));
exports.userefSync = lazy('userefSync', () => require('./lib/api/useref.js'));
exports.inline = lazy('inline', () => require('./lib/api/inline.js'));
exports.inlineSync = lazy('inlineSync', () => require('./lib/api/inline.js'));
exports.inlineSource = lazy('inlineSource', () => require('./lib/api/inline-source.js'));
exports.inlineSourceSync = lazy('inlineSourceSync', () => require('./lib/api/inline-source.js'));
exports.collectCSS = lazy('collectCSS', () => require('./lib/api/collect-css.js'));
exports.collectCSSSync = lazy('collectCSSSync', () => require('./lib/api/collect-css.js'));
exports.collectCssInFile = lazy('collectCssInFile', () => require('./lib/api/collect-css.js'));
exports.collectCssInFileSync = lazy('collectCssInFileSync', () => require('./lib/api/collect-css.js'));
exports.dataUrl = lazy('dataUrl', () => require('./lib/api/data-url.js'));
exports.dataUrlSync = lazy('dataUrlSync', () => require('./lib/api/data-url.js'));
exports.htmlReplace = lazy('htmlReplace', () => require('./lib/api/html-replace.js'));
exports.htmlReplaceSync = lazy('htmlReplaceSync', () => require('./lib/api/html-replace.js'));
exports.processHtml = lazy('processHtml', () => require('./lib/api/process-html.js'));
exports.processHtmlSync = lazy('processHtmlSync', () => require('./lib/api/process-html.js'));
exports.editHtml = lazy('editHtml', () => require('./lib/api/edit-html.js'));
exports.editHtmlSync = lazy('editHtmlSync', () => require('./lib/api/edit-html.js'));
exports.watch = lazy('watch', () => require('./lib/api/watch.js'));
exports.check = lazy('check', () => require('./lib/api/check.js'));
exports.verify = lazy('verify', () => require('./lib/api/verify.js'));
exports.compose = lazy('compose', () => require('./lib/api/compose.js'));
exports.compileTemplate = lazy('compileTemplate', () => require('./lib/api/template.js'));
exports.precompileTemplate = lazy('precompileTemplate', () => require('./lib/api/template.js'));

// These are no functions. The assignment gives `import` their names, and a getter loads each when it is read.
const unread = undefined;
exports.HtmlCompiler = unread;
exports.HTMLCompiler = unread;
exports.DOMinion = unread;
exports.Errors = unread;
exports.colors = unread;
exports.ductTape = unread;

/** @satisfies {{ [Name in keyof Declared]?: () => Declared[Name] }} */
const getters = {
  HtmlCompiler: () => require('./lib/api/template.js').HtmlCompiler,
  HTMLCompiler: () => require('./lib/api/template.js').HtmlCompiler,
  DOMinion: () => require('./lib/browser/dominion/main.js').DOMinion,
  Errors: () => require('./lib/browser/error-kinds.js').Errors,
  colors: () => require('./lib/browser/colors.js').colors,
  ductTape: () => require('./lib/compat/groundup/duct-tape/main.js'),
};
/** @type {Omit<Declared, keyof typeof getters>} The compiler holds the other exports to their declarations. */
const entry = exports;
for (const [name, get] of Object.entries(getters)) Object.defineProperty(entry, name, { enumerable: true, get });
