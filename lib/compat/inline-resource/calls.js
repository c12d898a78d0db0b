'use strict';
// `__inline("path")`, in scripts and in pages.
const { Edits } = require('../../native/edits.js');
const { embedScript, escapeAttribute } = require('../../native/markup.js');
const { scanHtml, scanJs, textOf } = require('../../native/scan.js');
const { splitUrl } = require('../../tools/common/urls.js');
const { shifted } = require('../shared/inlining.js');

/**
 * @typedef {import('./page.js').Pass} Pass
 * @typedef {import('../../../types/compat/inline-resource').Processor} Processor
 * @typedef {import('../../native/scan.js').Call} Call
 * @typedef {import('../../native/scan.js').Range} Range
 */

const OPENER = '__inline(';
const LONGEST_CALL = 1024;

/** @param {unknown} setting The option `js` or `html`. */
const takesCalls = (setting) => Boolean(setting && (Object(setting).custom ?? true));

/**
 * Whether the calls in a page's scripts are replaced with those scripts, and not with the rest of the page.
 * @param {import('../../../types/compat/inline-resource').Options} option
 */
const bodyTakesCalls = ({ js, html }) => takesCalls(js) && takesCalls(html || true);

/**
 * The calls in a text that does not parse as a script. Each is read on its own, with any quotes round it.
 * @param {string} text
 * @returns {import('../../native/twins.js').Steps<Call[]>}
 */
function* scanLooseCalls(text) {
  const calls = [];
  for (let start = text.indexOf(OPENER); start >= 0; start = text.indexOf(OPENER, start + 1)) {
    const end = start + text.slice(start, start + LONGEST_CALL).indexOf(')') + 1;
    const isQuoted = text[start - 1] === text[end] && `"'`.includes(text[end]);
    let [call] = isQuoted ? shifted((yield* scanJs(text.slice(start - 1, end + 1))).inlines, start - 1) : [];
    call ??= shifted((yield* scanJs(text.slice(start, end))).inlines, start)[0];
    if (call) calls.push(call);
  }
  return calls;
}

/**
 * The processed text of the file that a call names. Resolvers see the URL with the marker added.
 * @param {Processor} processor
 * @param {Call} call
 */
function textFor(processor, { argument }) {
  const { path, query } = splitUrl(argument);
  const marker = processor.option.inlineParamName;
  const marked = new URLSearchParams(query).has(marker) ? query : `${query}${query ? '&' : '?'}${marker}`;
  const result = processor.getInlineResult(path + marked);
  return result && String(result.data);
}

/**
 * A sum of strings, one for each line that is not blank. Indents stay outside the quotes.
 * @param {string} text
 */
function stringExpression(text) {
  const terms = text.split(/\r\n?|\n/).flatMap((line) => {
    const words = line.trim();
    const indent = line.slice(0, line.length - line.trimStart().length);
    return words ? `${indent}'${words.replaceAll('\\', '\\\\').replaceAll("'", "\\'")}'` : [];
  });
  return ["''", ...terms].join('\n    + ');
}

/**
 * @param {string} source
 * @param {Call} call
 * @param {string} text
 */
const spell = (source, call, text) =>
  source.slice(0, call.range.start).trimEnd().endsWith('=') ? stringExpression(text) : text;

/** @type {Pass} */
function* replaceCallsInScript(processor, code) {
  if (!code.includes(OPENER)) return code;
  const { inlines, problem } = yield* scanJs(code);
  const edits = new Edits();
  for (const call of problem ? yield* scanLooseCalls(code) : inlines) {
    const text = textFor(processor, call);
    if (text !== undefined) edits.replace(call.range, spell(code, call, text));
  }
  return edits.apply(code);
}

/** @type {Pass} */
function* replaceCallsInPage(processor, html) {
  if (!html.includes(OPENER)) return html;
  const { elements, comments } = yield* scanHtml(html);
  const scripts = elements.filter(({ name }) => name === 'script').map(({ inner }) => inner);
  const attributes = elements.flatMap((element) => element.attributes);
  const skipped = [...comments, ...scripts];
  const edits = new Edits();
  for (const call of yield* scanLooseCalls(html)) {
    const holds = (/** @type {Range} */ { start, end }) => start <= call.range.start && call.range.start < end;
    const text = skipped.some(holds) ? undefined : textFor(processor, call);
    if (text === undefined) continue;
    const attribute = attributes.find(({ range }) => holds(range));
    if (!attribute) edits.replace(call.range, spell(html, call, text));
    else if (call.range.start <= attribute.valueRange.start - attribute.quote.length) {
      edits.replace(call.range, `"${escapeAttribute(text)}"`);
    } else edits.replace(call.range, escapeAttribute(spell(html, call, text), attribute.quote || '"'));
  }
  const { js, html: setting } = processor.option;
  const scriptsAreDue = !bodyTakesCalls(processor.option) && (!js || Object(setting).custom);
  for (const inner of scriptsAreDue ? scripts : []) {
    const code = yield* replaceCallsInScript(processor, textOf(html, inner));
    if (code !== textOf(html, inner)) edits.replace(inner, yield* embedScript(code));
  }
  return edits.apply(html);
}

module.exports = { bodyTakesCalls, replaceCallsInPage, replaceCallsInScript, takesCalls };
