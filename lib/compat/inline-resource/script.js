'use strict';
// Scripts that a script loads with `document.write`.
const { Edits } = require('../../native/edits.js');
const { embedScript, removeAttribute } = require('../../native/markup.js');
const { attributeOf, scanHtml, scanJs, textOf } = require('../../native/scan.js');
const { hasEndTag } = require('../../native/as-written.js');
const { scriptKind } = require('../shared/inlining.js');

/** @typedef {import('../../native/scan.js').Call} Call */

/**
 * Whether any number of statements can take the place of a call. In doubt it is taken for a branch without braces.
 * @param {string} code
 * @param {Call} call
 */
function standsAlone(code, { range, isStatement }) {
  const before = code.slice(0, range.start).trimEnd();
  const line = before.slice(before.lastIndexOf('\n') + 1);
  const isBranch =
    line.endsWith('else') || (line.endsWith(')') && ['if', 'for', 'while'].some((word) => line.includes(word)));
  return isStatement && !isBranch;
}

/**
 * Plans `statements` in place of a call and its semicolon, without letting them run into the code that follows.
 * @param {Edits} edits
 * @param {string} code
 * @param {Call} call
 * @param {string} statements
 */
function replaceStatement(edits, code, { range }, statements) {
  const rest = code.slice(range.end).trimStart();
  const end = rest.startsWith(';') ? code.length - rest.length + 1 : range.end;
  const following = code.slice(end);
  const lastLine = statements.slice(statements.lastIndexOf('\n') + 1);
  const sharesLine = following.split('\n', 1)[0].trim() !== '';
  const mayContinue = sharesLine || ['(', '[', '`'].includes(following.trimStart()[0]);
  const isEnded = statements.trimEnd().endsWith(';') && !lastLine.includes('//');
  edits.replace({ start: range.start, end }, mayContinue && !isEnded ? `${statements}\n;` : statements);
}

/** @type {import('./page.js').Pass} */
function* inlineWrites(processor, code) {
  if (!code.includes('write')) return code;
  const edits = new Edits();
  for (const call of (yield* scanJs(code)).writes) {
    const markup = call.argument;
    const filled = new Edits();
    for (const script of (yield* scanHtml(markup, ['script'])).elements.filter(hasEndTag)) {
      const source = attributeOf(script, 'src');
      const result = processor.getInlineResult(source?.value);
      if (!source || !result) continue;
      const kind = scriptKind(script);
      if (kind === 'classic' && textOf(markup, script.outer) === markup.trim() && standsAlone(code, call)) {
        replaceStatement(edits, code, call, String(result.data));
      } else {
        removeAttribute(filled, markup, source);
        filled.replace(script.inner, yield* embedScript(String(result.data), { module: kind === 'module' }));
      }
    }
    const argument = { start: code.indexOf('(', call.range.start) + 1, end: call.range.end - 1 };
    if (!filled.isEmpty) edits.replace(argument, JSON.stringify(filled.apply(markup)));
  }
  return edits.apply(code);
}

exports.inlineWrites = inlineWrites;
