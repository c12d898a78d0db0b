'use strict';
// Cuts a sheet into pieces that, imported in order, mean what it meant.
const { Edits } = require('../../native/edits.js');
const { scanCss, textOf } = require('../../native/scan.js');
const { errorAt } = require('../../native/text.js');
const { findMarkers } = require('./markers.js');

/** @typedef {import('../../native/scan.js').CssScan} CssScan */

const PREAMBLE = ['@charset', '@import', '@layer', '@namespace'];

/**
 * The rules that count only at the start of a sheet.
 * @param {CssScan} scan
 */
function preambleOf({ statements, imports }) {
  const firstRule = statements.find(({ role, name }) => role !== 'directive' || !PREAMBLE.includes(name));
  const directives = statements.filter(({ role, depth }) => role === 'directive' && depth === 0);
  const namespaces = directives.filter(
    ({ name, range }) => name === '@namespace' && range.start < (firstRule?.range.start ?? Infinity),
  );
  const live = new Set([...imports, ...namespaces].map(({ range }) => range.start));
  return {
    charset: directives.find(({ name, range }) => name === '@charset' && range.start === 0),
    namespaces,
    ignored: directives.filter(({ name, range }) => ['@import', '@namespace'].includes(name) && !live.has(range.start)),
  };
}

/**
 * `heading` is what the sheet that imports the pieces must start with.
 * @param {string} text
 * @param {string} file
 */
function* cutSheet(text, file) {
  const scan = yield* scanCss(text, { statements: true });
  const { charset, namespaces, ignored } = preambleOf(scan);
  const newline = /\r\n?|\n/.exec(text)?.[0] ?? '\n';
  const heading = charset ? textOf(text, charset.range) + newline : '';
  /** @type {import('../../../index').Diagnostic[]} */
  const warnings = [];
  /** @type {(message: string, offset: number) => void} */
  const warn = (message, offset) =>
    void warnings.push(errorAt({ code: 'syntax', message }, { text, offset, file }).toJSON());

  const markers = findMarkers(text, scan).filter(({ start, isBetweenRules }) => {
    if (!isBetweenRules) warn('this marker is inside a rule, so it starts no file', start);
    return isBetweenRules;
  });
  const pieces = markers.map(({ title, start }, index) => {
    const end = markers[index + 1]?.start ?? text.length;
    if (index === 0) return { title, text: text.slice(0, end) };
    const edits = new Edits().remove({ start: 0, end: start }).remove({ start: end, end: text.length });
    for (const { name, range } of ignored.filter((rule) => rule.range.start >= start && rule.range.start < end)) {
      warn(`browsers ignore an ${name} after other rules, so this one is commented out`, range.start);
      edits.replace(range, `/* ${textOf(text, range).replaceAll('*/', '* /')} */`);
    }
    const inherited = namespaces.filter(({ range }) => range.start < start);
    const body = inherited.map(({ range }) => textOf(text, range) + newline).join('') + edits.apply(text);
    return { title, text: /\P{ASCII}/u.test(body) ? heading + body : body };
  });
  return { pieces, heading, newline, warnings, imported: scan.imports.map(({ reference }) => reference.url) };
}

module.exports = { cutSheet };
