'use strict';
// The `@import` lines of a Less text. The core's scanner reads only CSS, where `//` starts no comment.
const { scanCss } = require('../../native/scan.js');
const { isLocal } = require('../common/urls.js');

/**
 * @typedef {object} Statement
 * @property {number} start
 * @property {number} nameStart
 * @property {number} lineEnd
 * @property {string} name
 * @property {string[]} options Less's own, such as `reference`.
 * @property {string} media
 * @property {string} rest What follows it on its line.
 */

const OPAQUE = /\/\*[^]*?(?:\*\/|$)|\/\/.*|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|url\([^)"'\n]*\)/;
const HEAD = /(?<lead>@import[ \t]*(?:\((?<options>[\w ,]*)\)[ \t]*)?(?:url\([ \t]*)?(?<quote>["']))/;
const NAME = String.raw`(?<name>(?:\\.|(?!\k<quote>)[^\\\r\n])+)\k<quote>`;
const TAIL = /(?:[ \t]*\))?(?<media>(?:(?!\/[/*])[^;\r\n])*);?(?=(?<rest>.*))/;
const TOKEN = new RegExp(`${OPAQUE.source}|${HEAD.source}${NAME}${TAIL.source}`, 'g');
const ONLY_COMMENTS = /^(?:\s|\/\*(?:(?!\*\/).)*\*\/)*(?:\/\/.*)?$/;
/** With any other option, an import does not mean the text of its file. */
const PLAIN_OPTIONS = ['less', 'once', 'multiple'];

/**
 * Any other backslash may be that of a Windows path.
 * @param {string} name
 */
const unquoted = (name) => name.replace(/\\(["'])/g, '$1');

/**
 * Those of local files with a quoted path, outside comments and strings.
 * @param {string} text
 * @returns {Statement[]}
 */
function statementsOf(text) {
  if (!text.includes('@import')) return [];
  return [...text.matchAll(TOKEN)].flatMap(({ 0: whole, index: start, groups = {} }) => {
    const { lead, name, options, media, rest } = groups;
    if (!name || !isLocal(name)) return [];
    const places = { start, nameStart: start + lead.length, lineEnd: start + whole.length + rest.length };
    return { ...places, name: unquoted(name), options: options?.match(/\w+/g) ?? [], media: media.trim(), rest };
  });
}

/** @param {string} name */
const candidatesFor = (name) => [name, `${name}.less`];

/** @type {import('./imports.js').Language} */
const less = {
  name: 'css',
  *importsOf(text) {
    const imports = [];
    for (const { start, lineEnd, name, options, media, rest } of statementsOf(text)) {
      const startsLine = start === 0 || '\r\n'.includes(text[start - 1]);
      if (!startsLine || name.includes('@{') || !options.every((option) => PLAIN_OPTIONS.includes(option))) continue;
      const conditions = media ? ((yield* scanCss(`@import "a" ${media};`)).imports[0]?.conditions ?? []) : [];
      const kept = ONLY_COMMENTS.test(rest) ? '' : rest;
      imports.push({
        range: { start, end: lineEnd - kept.length },
        names: candidatesFor(name),
        before: conditions.map((condition) => `${condition} {\n`).join(''),
        // The imported text may end in a line comment.
        after: '\n}'.repeat(conditions.length) + (kept && '\n'),
      });
    }
    return imports;
  },
};

module.exports = { candidatesFor, less, statementsOf, unquoted };
