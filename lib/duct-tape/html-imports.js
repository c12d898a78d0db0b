'use strict';
const { attributeOf, scanHtml } = require('../core/scan.js');
const { isLocal, pathOf } = require('../core/urls.js');

/** @type {import('./imports.js').Language} */
const markup = {
  name: 'html',
  *importsOf(text) {
    const { elements } = yield* scanHtml(text, ['link']);
    return elements.flatMap((link) => {
      const [rel, replaces, href] = ['rel', 'data-replace', 'href'].map((name) => attributeOf(link, name)?.value ?? '');
      const isImport = rel.toLowerCase() === 'import' && replaces.toLowerCase() === 'true' && isLocal(href);
      return isImport ? { range: link.tag, names: [href, pathOf(href)] } : [];
    });
  },
};

exports.markup = markup;
