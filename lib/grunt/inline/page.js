'use strict';
const path = require('node:path');
const { hasEndTag } = require('../../native/as-written.js');
const { isTemplate, scanWithTemplates, scriptKind } = require('../../compat/shared/inlining.js');
const { Edits } = require('../../native/edits.js');
const { isFile, readText } = require('../../tools/common/files.js');
const { Expansion } = require('../../tools/common/limits.js');
const { embedScript, embedStyle, escapeAttribute } = require('../../native/markup.js');
const { attributeOf, scanHtml, textOf } = require('../../native/scan.js');
const { isLocal, pathOf } = require('../../tools/common/urls.js');
const { dataUrlOf, fileOf, minified } = require('./assets.js');
const { inlineSheet } = require('./sheet.js');

/**
 * @typedef {import('../../native/scan.js').Element} Element
 * @typedef {import('../../../types/grunt/inline').Context} Context
 * @typedef {(html: string, element: Element & { host?: Element }, context: Context) => import('../../native/twins.js').Steps<Change | undefined>} Embedder
 * @typedef {{ range: import('../../native/scan.js').Range, text: string }} Change
 */

/** @param {string} url */
const isRelative = (url) => isLocal(url) && !url.startsWith('/');

/**
 * The file that a URL asks for. One that is missing is reported.
 * @param {string | undefined} url
 * @param {Context} context
 * @param {string} [tag]
 */
function markedFile(url, context, tag = context.options.tag) {
  if (!url || !isLocal(url) || !url.includes(tag)) return undefined;
  const file = fileOf(url, context.folder);
  if (isFile(file)) return file;
  context.report(`Couldn't find ${file}!`);
  return undefined;
}

/**
 * @param {string} html
 * @param {Element} element
 * @param {string[]} names The attributes to carry over.
 * @param {string} [added]
 */
function attributesText(html, element, names, added) {
  const kept = element.attributes.filter(({ name }) => names.includes(name)).map(({ range }) => textOf(html, range));
  return [...kept, added].map((text) => (text ? ` ${text}` : '')).join('');
}

/**
 * The scripts of an include from a higher folder are named from that folder.
 * @param {string} html
 * @param {string} url
 */
function* raiseScripts(html, url) {
  const prefix = /^(\.\.\/)+/.exec(url)?.[0];
  if (!prefix) return html;
  const edits = new Edits();
  for (const script of (yield* scanHtml(html, ['script'])).elements) {
    const source = attributeOf(script, 'src');
    if (source && isRelative(source.value)) edits.insert(source.valueRange.start, prefix);
  }
  return edits.apply(html);
}

/** @type {Embedder} */
function* include(_, element, context) {
  const url = attributeOf(element, 'src')?.value;
  const file = element.selfClosing && url && isRelative(url) && markedFile(url, context, '');
  return file ? { range: element.tag, text: yield* raiseScripts(readText(file, 'html').text, url) } : undefined;
}

/** @type {Embedder} */
function* script(html, element, context) {
  const isBlank = hasEndTag(element) && textOf(html, element.inner).trim() === '';
  const filename = isBlank && markedFile(attributeOf(element, 'src')?.value, context);
  if (!filename) return undefined;
  const { uglify, inlineTagAttributes } = context.options;
  const kind = scriptKind(element);
  const module = kind === 'module';
  let code = readText(filename).text;
  // The minifier writes ES2015, which no browser that reads conditional comments can run.
  const isMinified = uglify && kind !== 'data' && element.within !== 'conditional';
  if (isMinified) code = yield* minified('js', code, { filename, module }, context);
  const names = { classic: ['nomodule'], module: ['type'], data: ['type', 'id'] }[kind];
  const attributes = attributesText(html, element, names, inlineTagAttributes?.js);
  return { range: element.outer, text: `<script${attributes}>\n${yield* embedScript(code, { module })}\n</script>` };
}

/**
 * @param {Element} element
 * @param {string} name The attribute with the URL.
 * @param {Context} context
 * @returns {import('../../native/twins.js').Steps<Change | undefined>}
 */
function* picture(element, name, context) {
  const source = attributeOf(element, name);
  const file = source && isRelative(source.value) && markedFile(source.value, context);
  if (!file) return undefined;
  const url = yield* dataUrlOf(file, source.value);
  const text = escapeAttribute(url, source.quote || '"');
  return { range: source.valueRange, text: source.quote ? text : `"${text}"` };
}

/** @type {Embedder} */
function* link(html, element, context) {
  if (element.host && !isTemplate(element.host)) return undefined;
  const rel = attributeOf(element, 'rel')?.value.toLowerCase() ?? '';
  if (rel.includes('icon')) return yield* picture(element, 'href', context);
  const url = attributeOf(element, 'href')?.value ?? '';
  const isSheet = rel === '' || rel.includes('stylesheet') || pathOf(url).toLowerCase().endsWith('.css');
  const file = isSheet && markedFile(url, context);
  if (!file) return undefined;
  const css = yield* embedStyle(yield* inlineSheet(readText(file, 'css').text, file, path.dirname(file), context));
  const attributes = attributesText(html, element, ['media'], context.options.inlineTagAttributes?.css);
  const style = `<style${attributes}>\n${css}\n</style>`;
  return { range: element.tag, text: element.host ? yield* embedScript(style) : style };
}

/** @type {Embedder} */
const image = (_, element, context) => picture(element, 'src', context);

/** In order. Includes, links and images are also looked for in the text of scripts, where templates live. */
const PASSES = [
  { name: 'inline', embed: include, inTemplates: true },
  { name: 'script', embed: script, inTemplates: false },
  { name: 'link', embed: link, inTemplates: true },
  { name: 'img', embed: image, inTemplates: true },
];

/**
 * @param {string} page
 * @param {Context} context
 */
function* inlinePage(page, context) {
  const expansion = new Expansion();
  let html = page;
  for (const { name, embed, inTemplates } of PASSES) {
    const edits = new Edits();
    const elements = inTemplates ? yield* scanWithTemplates(html, name) : (yield* scanHtml(html, [name])).elements;
    for (const element of elements) {
      const change = yield* embed(html, element, context);
      if (change && element.within === 'conditional' && change.text.includes('-->')) {
        context.report(`Left ${textOf(html, element.tag)} as it is: its text would end the conditional comment.`);
      } else if (change) edits.replace(change.range, expansion.grow(change.text));
    }
    html = edits.apply(html);
  }
  return html;
}

exports.inlinePage = inlinePage;
