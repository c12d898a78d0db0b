'use strict';
// Writes trees as an ES module.
const path = require('node:path');
const { callSync } = require('../../native/call.js');

/** @type {string | undefined} */
let bundled;

/** Statements that declare `link`. */
function embeddedRuntime() {
  const sources = [path.join(__dirname, '..', '..', 'browser', 'runtime.mjs')];
  bundled ??= callSync('bundleFiles', { sources, format: 'iife', globalName: 'runtime', minifies: true }).code;
  return `${bundled}\nconst { link } = runtime;`;
}

/**
 * The module may be put in a `script` element, which these two would end or derail.
 * @param {unknown} value
 */
const literal = (value) => JSON.stringify(value).replace(/<(?=\/script|!--)/gi, '\\u003c');

/**
 * @param {import('../../browser/template/rendering.js').Template} template
 * @param {import('../../../types/internal/template-tree').Parse} parse
 * @returns {string}
 */
function linkCall({ tree, templates = {} }, parse) {
  const entries = Object.entries(templates).map(
    // As a computed key, `__proto__` is a name like any other.
    ([name, one]) => `[${literal(name)}]: ${linkCall(typeof one === 'string' ? { tree: parse(one) } : one, parse)}`,
  );
  return `link(${literal(tree)}${entries.length > 0 ? `, { templates: { ${entries.join(', ')} } }` : ''})`;
}

/**
 * @param {import('../../browser/template/rendering.js').Template} template
 * @param {import('../../../types/internal/template-tree').Parse} parse
 * @param {string} [runtime] Its URL.
 */
function moduleOf(template, parse, runtime) {
  const head = runtime ? `import { link } from ${literal(runtime)};` : embeddedRuntime();
  return `${head}\nexport default ${linkCall(template, parse)};\n`;
}

exports.moduleOf = moduleOf;
