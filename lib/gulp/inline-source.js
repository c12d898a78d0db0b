'use strict';
const path = require('node:path');
const { checkOptions } = require('../api/inline-source.js');
const { decode } = require('../native/text.js');
const { inlineHtml } = require('../tools/inline-source/run.js');
const { drive } = require('../native/twins.js');
const { fileTransform } = require('../compat/shared/vinyl/transform.js');

/**
 * An encoding spells a character that it lacks as an entity, which means nothing in a script or a sheet.
 * @param {(text: string) => Buffer} encode
 * @returns {import('../tools/inline-source/run.js').Settings['escape']}
 */
function escapeFor(encode) {
  if (!encode('\u{1F600}').includes('&#')) return undefined;
  const hex = (/** @type {string} */ character) => Number(character.codePointAt(0)).toString(16);
  /** @type {Record<'js' | 'css', (character: string) => string>} */
  const escapes = {
    js: (character) => character.split('').reduce((all, unit) => `${all}\\u${hex(unit).padStart(4, '0')}`, ''),
    css: (character) => `\\${hex(character)} `,
  };
  // A backslash that already stands before such a character goes with it.
  return (code, language) =>
    code.replace(/\\\\|\\?(\P{ASCII})/gu, (match, character) => (character ? escapes[language](character) : match));
}

/**
 * URLs start from each page's own folder, and `/x` from `file.base`. `rootpath` takes the place of both.
 * @param {import('../../types/inline-source').InlineSourceOptions} [options]
 */
function inlineSource(options = {}) {
  const checked = checkOptions(options);
  return fileTransform('groundup-native', async (file) => {
    const { text, encode } = decode(file.contents, 'html');
    const own = { rootpath: path.dirname(file.path), htmlpath: file.path, ...checked };
    const siteRoot = checked.rootpath ?? file.base;
    file.contents = encode(
      await drive(inlineHtml(text, own, { limits: checked, escape: escapeFor(encode), siteRoot })),
    );
    return file;
  });
}

exports.inlineSource = inlineSource;
