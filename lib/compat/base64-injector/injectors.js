'use strict';
const path = require('node:path');
const { findFiles, injectFiles } = require('../shared/injection/files.js');
const { FONTS, IMAGES, extensionsOf } = require('../shared/injection/formats.js');
const { injectPage, loadCheerio } = require('../shared/injection/page.js');
const { injectSheet } = require('../shared/injection/sheet.js');
const { Sources } = require('../shared/injection/sources.js');
const { twins } = require('../../native/twins.js');

/**
 * @template R
 * @typedef {import('../../native/twins.js').Steps<R>} Steps
 */
/**
 * @typedef {import('../../../types/compat/base64-injector').Paths} Paths
 * @typedef {import('../../../types/compat/base64-injector').Result} Result
 * @typedef {{ fonts: boolean, images: boolean }} Reach
 */

const FORMATS = [...FONTS, ...IMAGES];

/**
 * @param {string[]} known
 * @param {string[]} [wanted]
 */
const narrowed = (known, wanted = known) => known.filter((extension) => wanted.includes(extension));

/**
 * @param {Result['type']} type
 * @param {{ content: string, nFont: number, nImage: number }} outcome
 * @returns {Result}
 */
function resultOf(type, { content, nFont, nImage }) {
  /** @type {unknown} */
  let parser;
  return {
    modified: nFont + nImage > 0,
    nFont,
    nImage,
    type,
    get parser() {
      return (parser ??=
        type === '.css' ? require('@adobe/css-tools').parse(content) : loadCheerio(content, 'The parser of a page'));
    },
    set parser(value) {
      parser = value;
    },
    content,
  };
}

/**
 * `injectBase64` and its twin, for fonts, images or both.
 * @param {Reach} reach
 */
function injectors(reach) {
  const extensions = extensionsOf([...(reach.fonts ? FONTS : []), ...(reach.images ? IMAGES : [])]);

  /**
   * @param {Paths} paths
   * @param {import('../../../types/compat/base64-injector').MatchOptions} options
   */
  const sourcesOf = (paths, options) =>
    new Sources(findFiles(paths, narrowed(extensions, options.sourceTypes)), FORMATS, options);

  /**
   * @param {Result['type']} type
   * @param {string} text
   * @param {Sources} sources
   * @param {{ folder?: string, file?: string }} place
   * @returns {Steps<Result>}
   */
  function* inject(type, text, sources, place) {
    if (type === '.css') return resultOf(type, yield* injectSheet(text, sources, { ...reach, nested: true }, place));
    const untouched = { content: text, nFont: 0, nImage: 0 };
    return resultOf(type, reach.images ? yield* injectPage(text, sources, place.folder) : untouched);
  }

  /**
   * @param {Paths} paths
   * @param {Paths} targets
   * @param {import('../../../types/compat/base64-injector').FileOptions} [options]
   * @returns {Steps<true | import('../../../types/compat/base64-injector').Summary>}
   */
  function* intoFiles(paths, targets, options = {}) {
    const { targetTypes, resave = true } = options;
    const sources = sourcesOf(paths, options);
    const files = findFiles(targets, narrowed(['.css', '.html'], targetTypes));
    const contents = yield* injectFiles(files, resave, (text, file) =>
      inject(file.endsWith('.css') ? '.css' : '.html', text, sources, { folder: path.dirname(file), file }),
    );
    const nModified = contents.filter((result) => result.modified).length;
    return resave ? true : { n: contents.length, nModified, contents };
  }

  /**
   * @param {Result['type']} type
   * @param {'cssPath' | 'htmlPath'} folderOption
   */
  const intoContent = (type, folderOption) =>
    twins(
      /**
       * @param {Paths} paths
       * @param {string | Buffer} content
       * @param {import('../../../types/compat/base64-injector').ContentOptions} [options]
       */
      function* (paths, content, options = {}) {
        return yield* inject(type, content.toString(), sourcesOf(paths, options), { folder: options[folderOption] });
      },
    );

  const [injectBase64, injectBase64Sync] = twins(intoFiles);
  const [fromCSS, fromCSSSync] = intoContent('.css', 'cssPath');
  const [fromHTML, fromHTMLSync] = intoContent('.html', 'htmlPath');
  return {
    injectBase64: Object.assign(injectBase64, { fromCSS, fromHTML }),
    injectBase64Sync: Object.assign(injectBase64Sync, { fromCSS: fromCSSSync, fromHTML: fromHTMLSync }),
  };
}

module.exports = { FORMATS, injectors };
