'use strict';

// The assignment gives `import` the names, and a getter loads each when it is read.
exports.colors =
  exports.Errors =
  exports.HtmlCompiler =
  exports.HTMLCompiler =
  exports.DOMinion =
  exports.ductTape =
    /** @type {unknown} */ (undefined);
for (const [name, load] of Object.entries({
  colors: () => require('../../browser/colors.js').colors,
  Errors: () => require('../../browser/error-kinds.js').Errors,
  HtmlCompiler: () => require('../../api/template.js').HtmlCompiler,
  HTMLCompiler: () => require('../../api/template.js').HtmlCompiler,
  DOMinion: () => require('../../browser/dominion/main.js').DOMinion,
  ductTape: () => require('./duct-tape/main.js'),
})) {
  Object.defineProperty(exports, name, { enumerable: true, get: load });
}
