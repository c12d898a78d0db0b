'use strict';
const root = require('../../../index.js');

// The assignment gives `import` the names, and a getter loads each when it is read.
exports.colors =
  exports.Errors =
  exports.HtmlCompiler =
  exports.HTMLCompiler =
  exports.DOMinion =
  exports.ductTape =
    /** @type {unknown} */ (undefined);
for (const name of Object.keys(exports)) {
  Object.defineProperty(exports, name, { enumerable: true, get: () => Reflect.get(root, name) });
}
