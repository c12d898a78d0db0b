'use strict';
// The markup for what comes out of a block's pipeline.
const path = require('node:path');
const { embedScript, embedStyle } = require('../../native/markup.js');
const { decode } = require('../../native/text.js');
const { splitUrl } = require('../../tools/common/urls.js');
const { isBundle } = require('./body.js');

/**
 * @typedef {import('vinyl')} Vinyl
 * @typedef {import('./plan.js').Plan} Plan
 */

/**
 * @param {import('../../../types/compat/gulp-usemin').Attributes | undefined} attributes
 * @param {number} position Among the page's new tags of this kind.
 */
function spellAttributes(attributes, position) {
  if (!attributes) return '';
  const spelled = Object.entries(attributes).flatMap(([name, given]) => {
    if (typeof given === 'boolean') return given ? name : [];
    const value = Array.isArray(given) ? given[position] : given;
    return value === undefined ? [] : `${name}="${value}"`;
  });
  return ` ${spelled.join(' ')}`;
}

/**
 * The block's URL with the file's own name, which a pipeline may have changed.
 * @param {string} url
 * @param {Vinyl} file
 */
function urlOf(url, file) {
  const { path: written, query, fragment } = splitUrl(url);
  return written.slice(0, written.lastIndexOf('/') + 1) + path.basename(file.path) + query + fragment;
}

/**
 * @param {Plan} plan
 * @param {Vinyl} file
 */
function earnsTag({ kind, name }, file) {
  if (kind === 'htmlimport') return isBundle(file);
  return [`.${kind}`, path.extname(name)].includes(path.extname(file.path));
}

/**
 * Spells the tags of one page, whose blocks must come in order.
 * @param {import('./plan.js').Options} options
 * @param {string} importEnd What closes an import tag.
 */
function tagWriter(options, importEnd) {
  const counts = { js: 0, css: 0, htmlimport: 0 };

  /**
   * @param {Plan} plan
   * @param {Vinyl[]} files
   * @returns {import('../../native/twins.js').Steps<string>}
   */
  return function* (plan, files) {
    const media = plan.media && ` media="${plan.media}"`;
    if (plan.isInline) {
      const contents = files.findLast(isBundle)?.contents;
      if (!Buffer.isBuffer(contents)) return '';
      if (plan.kind === 'js') return `<script>${yield* embedScript(decode(contents).text)}</script>`;
      return `<style${media}>${yield* embedStyle(decode(contents, 'css').text)}</style>`;
    }
    let tags = '';
    for (const url of files.filter((file) => earnsTag(plan, file)).map((file) => urlOf(plan.url, file))) {
      if (plan.kind === 'htmlimport') {
        const attributes = spellAttributes(options.htmlImportAttributes, counts.htmlimport++);
        tags += `<link rel="import" href="${url}"${attributes}${importEnd}`;
      } else if (plan.kind === 'js') {
        if (options.jsHtml) tags += (yield options.jsHtml(url)) ?? '';
        else tags += `<script src="${url}"${spellAttributes(options.jsAttributes, counts.js++)}></script>`;
      } else if (options.cssHtml) tags += (yield options.cssHtml(url)) ?? '';
      else
        tags += `<link rel="stylesheet" href="${url}"${media}${spellAttributes(options.cssAttributes, counts.css++)}/>`;
    }
    return tags;
  };
}

exports.tagWriter = tagWriter;
