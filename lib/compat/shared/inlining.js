'use strict';
// What inline-resource and the Grunt task `inline` both need to know of pages and sheets.
const { attributeOf, scanCss, scanHtml, textOf } = require('../../native/scan.js');

/**
 * @template R
 * @typedef {import('../../native/twins.js').Steps<R>} Steps
 */
/**
 * @typedef {import('../../native/scan.js').Element} Element
 * @typedef {import('../../native/scan.js').CssReference} CssReference
 * @typedef {import('../../native/scan.js').CssImport} CssImport
 */

/**
 * What was found in a slice, with its ranges counted from the start of the whole text.
 * @template T
 * @param {T} found
 * @param {number} offset
 * @returns {T}
 */
function shifted(found, offset) {
  return JSON.parse(JSON.stringify(found), (key, value) => (key === 'start' || key === 'end' ? value + offset : value));
}

/**
 * @param {Element} script
 * @returns {'classic' | 'module' | 'data'}
 */
function scriptKind(script) {
  const type = attributeOf(script, 'type')?.value.trim().toLowerCase() ?? '';
  if (type === 'module') return 'module';
  return type === '' || type.includes('javascript') || type.includes('ecmascript') ? 'classic' : 'data';
}

/**
 * In code or JSON, the lines and quotes of a sheet would break the string that holds its tag.
 * @param {Element} host
 */
const isTemplate = (host) =>
  host.name === 'script' && scriptKind(host) === 'data' && !attributeOf(host, 'type')?.value.includes('json');

/**
 * The elements called `name`, with those in the text of a script, style, textarea or title, where client templates live.
 * @param {string} html
 * @param {string} name
 * @returns {Steps<(Element & { host?: Element })[]>}
 */
function* scanWithTemplates(html, name) {
  const found = [];
  for (const element of (yield* scanHtml(html, [name, 'script', 'style', 'textarea', 'title'])).elements) {
    const body = textOf(html, element.inner);
    if (element.name === name) found.push(element);
    else if (body.includes(`<${name}`)) {
      for (const nested of (yield* scanHtml(body, [name])).elements) {
        found.push({ ...shifted(nested, element.inner.start), host: element });
      }
    }
  }
  return found;
}

/**
 * Also finds the imports that a browser ignores for standing after a rule, since these tools follow them.
 * @param {string} css
 * @returns {Steps<{ references: CssReference[], imports: CssImport[], statements: import('../../native/scan.js').CssStatement[] }>}
 */
function* scanSheet(css) {
  const { references, statements } = yield* scanCss(css, { statements: true });
  const imports = [];
  for (const { role, name, range } of statements) {
    if (role !== 'directive' || name !== '@import') continue;
    imports.push(...shifted((yield* scanCss(textOf(css, range))).imports, range.start));
  }
  return { references, imports, statements };
}

/**
 * Plans a new URL for a reference, in the same quotes where it can be.
 * @param {import('../../native/edits.js').Edits} edits
 * @param {string} css
 * @param {Pick<CssReference, 'url' | 'range'>} reference
 * @param {string} url
 */
function setCssUrl(edits, css, reference, url) {
  if (url === reference.url) return;
  const first = css[reference.range.start];
  const quote = `"'`.includes(first) ? first : /[\s"'()\\]/.test(url) ? '"' : '';
  const escaped = quote ? url.replaceAll('\\', '\\\\').replaceAll(quote, `\\${quote}`).replaceAll('\n', '\\a ') : url;
  edits.replace(reference.range, quote + escaped + quote);
}

module.exports = { isTemplate, scanSheet, scanWithTemplates, scriptKind, setCssUrl, shifted };
