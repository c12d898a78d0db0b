'use strict';
const { attributeOf, scanHtml, textOf } = require('../../native/scan.js');
const { isLocal, pathOf } = require('../common/urls.js');

/** The types of scripts that hold markup, such as `text/template` and `text/html`. */
const TEMPLATE = /html|te?mpl/i;

/**
 * @param {string} text
 * @param {number} [offset] Where `text` starts in its file.
 * @returns {import('../../native/twins.js').Steps<import('./imports.js').Import[]>}
 */
function* importsOf(text, offset = 0) {
  const imports = [];
  for (const element of (yield* scanHtml(text, ['link', 'script'])).elements) {
    const { name, tag, inner } = element;
    const [type, rel, replaces, href] = ['type', 'rel', 'data-replace', 'href'].map(
      (key) => attributeOf(element, key)?.value ?? '',
    );
    if (name === 'script') {
      if (offset === 0 && TEMPLATE.test(type)) imports.push(...(yield* importsOf(textOf(text, inner), inner.start)));
    } else if (rel.toLowerCase() === 'import' && replaces.toLowerCase() === 'true' && isLocal(href))
      imports.push({ range: { start: offset + tag.start, end: offset + tag.end }, names: [href, pathOf(href)] });
  }
  return imports;
}

/** @type {import('./imports.js').Language} */
const markup = { name: 'html', importsOf };

exports.markup = markup;
