'use strict';
// The passes over a page. Each sees what the one before it put in.
const { Edits } = require('../../native/edits.js');
const { embedScript, embedStyle, escapeAttribute, removeAttribute, setAttribute } = require('../../native/markup.js');
const { attributeOf, scanHtml, textOf } = require('../../native/scan.js');
const { hasEndTag } = require('../../native/as-written.js');
const { isTemplate, scanWithTemplates, scriptKind } = require('../shared/inlining.js');
const { bodyTakesCalls } = require('./calls.js');
const { typeOfUrl } = require('./extensions.js');

/**
 * @typedef {import('../../native/scan.js').Element} Element
 * @typedef {(processor: import('../../../types/compat/inline-resource').Processor, html: string) => import('../../native/twins.js').Steps<string>} Pass
 */

/**
 * Leaves out conditional comments, which inlined text could end.
 * @param {string} html
 * @param {string[]} names
 */
function* liveElements(html, names) {
  return (yield* scanHtml(html, names)).elements.filter(({ within }) => within !== 'conditional');
}

/**
 * Those of the page and of its client templates. A file's lines and quotes would break a string of a script.
 * @param {string} html
 */
function* liveLinks(html) {
  return (yield* scanWithTemplates(html, 'link')).filter(
    ({ within, host }) => (!host || isTemplate(host)) && ![within, host?.within].includes('conditional'),
  );
}

/**
 * @param {Edits} edits
 * @param {string} html
 * @param {Element & { host?: Element }} link
 * @param {string} markup
 */
function* replaceLink(edits, html, link, markup) {
  edits.replace(withEndTag(html, link), link.host ? yield* embedScript(markup) : markup);
}

/**
 * The range of a void element, with the end tag that some authors give it.
 * @param {string} html
 * @param {Element} element
 */
function withEndTag(html, { name, tag }) {
  const endTag = `</${name}>`;
  let at = tag.end;
  while (html[at]?.trim() === '') at += 1;
  const isClosed = html.slice(at, at + endTag.length).toLowerCase() === endTag;
  return { start: tag.start, end: isClosed ? at + endTag.length : tag.end };
}

/**
 * @param {import('../../../types/compat/inline-resource').Processor} processor
 * @param {Element} link
 * @param {string} rel
 */
function linkedFile(processor, link, rel) {
  if (attributeOf(link, 'rel')?.value.toLowerCase() !== rel) return undefined;
  return processor.getInlineResult(attributeOf(link, 'href')?.value);
}

/**
 * The processed text of a `style` or `script` element, if that is a change.
 * @param {import('../../../types/compat/inline-resource').Processor} processor
 * @param {'css' | 'js'} type
 * @param {string} data
 * @param {object} [settings]
 */
function changedBody(processor, type, data, settings) {
  const { file: owner, option } = processor;
  const body = { data, owner, path: owner.path, fullPath: owner.fullPath, type };
  const result = processor.getInlineResult(body, { [type]: { ...Object(option[type]), ...settings, compress: false } });
  return result && result.data !== data ? String(result.data) : undefined;
}

/** @type {Pass} */
function* inlineObjects(processor, html) {
  const edits = new Edits();
  for (const element of yield* liveElements(html, ['object', 'embed'])) {
    const isObject = element.name === 'object';
    const source = attributeOf(element, isObject ? 'data' : 'src');
    const range = isObject ? element.outer : withEndTag(html, element);
    const isClosed = isObject ? hasEndTag(element) : range.end > element.tag.end;
    if (!source || !isClosed || typeOfUrl(source.value) !== 'svg') continue;
    const result = processor.getInlineResult(source.value);
    if (result?.uri) setAttribute(edits, source, result.data, '"');
    else if (result) edits.replace(range, result.data);
  }
  return edits.apply(html);
}

/** @type {Pass} */
function* inlineImages(processor, html) {
  const edits = new Edits();
  for (const image of yield* scanWithTemplates(html, 'img')) {
    const source = attributeOf(image, 'src');
    if (!source) continue;
    // In a string of a script, neither other quotes nor the lines of an SVG file would be safe.
    const isInCode = image.host && scriptKind(image.host) !== 'data';
    if (isInCode && !source.quote) continue;
    const { svg } = processor.option;
    const overrides = isInCode ? { svg: svg && { ...Object(svg), useSource: false } } : undefined;
    const result = processor.getInlineResult(source.value, overrides);
    if (result?.uri === false) edits.replace(image.tag, result.data);
    else if (result) {
      setAttribute(edits, source, String(result.data), isInCode ? source.quote : '"');
      if (image.selfClosing) edits.remove({ start: image.tag.end - 2, end: image.tag.end - 1 });
    }
  }
  return edits.apply(html);
}

/** @type {Pass} */
function* inlineStyles(processor, html) {
  const edits = new Edits();
  for (const { inner } of yield* liveElements(html, ['style'])) {
    const css = changedBody(processor, 'css', textOf(html, inner));
    if (css !== undefined) edits.replace(inner, yield* embedStyle(css));
  }
  for (const link of yield* liveLinks(html)) {
    const sheet = linkedFile(processor, link, 'stylesheet');
    if (!sheet) continue;
    const media = attributeOf(link, 'media')?.value;
    const css = yield* embedStyle(processor.rebaseCSS(sheet, processor.file));
    yield* replaceLink(edits, html, link, `<style${media ? ` media="${escapeAttribute(media)}"` : ''}>${css}</style>`);
  }
  return edits.apply(html);
}

/** @type {Pass} */
function* inlinePages(processor, html) {
  const edits = new Edits();
  for (const link of yield* liveLinks(html)) {
    const page = linkedFile(processor, link, 'import');
    if (page) yield* replaceLink(edits, html, link, String(page.data));
  }
  return edits.apply(html);
}

/** @type {Pass} */
function* inlineScripts(processor, html) {
  const edits = new Edits();
  for (const script of (yield* liveElements(html, ['script'])).filter(hasEndTag)) {
    const source = attributeOf(script, 'src');
    const code = source?.value
      ? processor.getInlineResult(source.value)?.data
      : changedBody(processor, 'js', textOf(html, script.inner), { custom: bodyTakesCalls(processor.option) });
    if (code === undefined) continue;
    if (source?.value) removeAttribute(edits, html, source);
    edits.replace(script.inner, yield* embedScript(String(code), { module: scriptKind(script) === 'module' }));
  }
  return edits.apply(html);
}

module.exports = { inlineImages, inlineObjects, inlinePages, inlineScripts, inlineStyles };
