'use strict';
// Gives declarations new values, and lays out the rules that hold them as the `css` package prints a rule.
const { Edits } = require('../../native/edits.js');
const { textOf } = require('../../native/scan.js');

/**
 * @typedef {import('../../native/scan.js').Range} Range
 * @typedef {import('../../native/scan.js').CssScan} CssScan
 * @typedef {import('../../native/scan.js').CssStatement} CssStatement
 * @typedef {import('../../native/scan.js').CssReference} CssReference
 * @typedef {CssStatement & { value: Range, references: CssReference[] }} Declaration
 *
 * @typedef {object} Rule
 * @property {CssStatement} open
 * @property {Rule | undefined} parent
 * @property {Declaration[]} declarations
 * @property {Range[]} comments Those between its declarations.
 * @property {number} end
 * @property {boolean} isFlat It is closed, and holds nothing but `property: value` pairs and comments.
 */

/**
 * @template T
 * @param {T[]} list In the order of the text.
 * @param {(item: T) => Range} rangeOf
 * @returns {(offset: number) => T[]} Hands out the items before `offset` that it has not handed out yet.
 */
function reader(list, rangeOf) {
  let next = 0;
  return (offset) => {
    const first = next;
    while (next < list.length && rangeOf(list[next]).start < offset) next += 1;
    return list.slice(first, next);
  };
}

/**
 * Every block of a sheet, outer ones first.
 * @param {string} css
 * @param {CssScan} scan With its statements.
 */
function rulesOf(css, scan) {
  const commentsBefore = reader(scan.comments, (comment) => comment);
  const referencesBefore = reader(scan.references, (reference) => reference.range);
  /** @type {Rule[]} */
  const rules = [];
  /** @type {Rule | undefined} */
  let rule;
  for (const statement of scan.statements) {
    const { role, range, items } = statement;
    for (const comment of commentsBefore(range.start)) rule?.comments.push(comment);
    commentsBefore(range.end);
    const references = referencesBefore(range.end);
    if (rule && role === 'close') {
      rule.end = range.end;
      rule = rule.parent;
    } else if (rule && role === 'declaration' && items.length > 0) {
      const end = css[range.end - 1] === ';' ? range.end - 1 : range.end;
      rule.declarations.push({ ...statement, references, value: { start: items[0].start, end } });
    } else if (statement.name !== ';') {
      if (rule) rule.isFlat = false;
      if (role !== 'open') continue;
      rule = { open: statement, parent: rule, declarations: [], comments: [], end: css.length, isFlat: true };
      rules.push(rule);
    }
  }
  for (; rule; rule = rule.parent) rule.isFlat = false;
  return rules;
}

/**
 * The value of a declaration, with some of its parts replaced.
 * @param {string} css
 * @param {Declaration} declaration
 * @param {[Range, string][]} replacements
 */
function valueWith(css, { value }, replacements) {
  const edits = new Edits();
  for (const [{ start, end }, text] of replacements) {
    edits.replace({ start: start - value.start, end: end - value.start }, text);
  }
  return edits.apply(textOf(css, value));
}

/**
 * The indent of the rule's line if the rule starts that line, and else two spaces for each block round it.
 * @param {string} css
 * @param {CssStatement} open
 */
function indentOf(css, { range, depth }) {
  let { start } = range;
  while (css[start - 1] === ' ' || css[start - 1] === '\t') start -= 1;
  return css[start - 1] === '\n' ? css.slice(start, range.start) : '  '.repeat(depth);
}

/**
 * @param {string} css
 * @param {Rule} rule
 * @param {Map<Declaration, string>} values
 * @param {string} lineEnd
 */
function printRule(css, { open, parent, declarations, comments }, values, lineEnd) {
  const newLine = lineEnd + indentOf(css, open);
  const isOneLine = open.name.startsWith('@') || parent?.open.name.endsWith('keyframes');
  const prelude = open.items.map((item) => textOf(css, item)).join(isOneLine ? ', ' : `,${newLine}`);
  const lines = comments.map((comment) => ({ start: comment.start, text: textOf(css, comment) }));
  for (const declaration of declarations) {
    const { start } = declaration.range;
    const property = css.slice(start, css.indexOf(':', start)).trimEnd();
    const value = values.get(declaration) ?? textOf(css, declaration.value);
    lines.push({ start, text: `${property}: ${value.trimEnd()};` });
  }
  const body = lines.sort((a, b) => a.start - b.start).map(({ text }) => `${newLine}  ${text}`);
  return `${prelude} {${body.join('')}${newLine}}`;
}

/** @param {string} text */
const lineEndOf = (text) => (text.includes('\r\n') ? '\r\n' : '\n');

/**
 * @param {string} css
 * @param {Rule[]} rules
 * @param {Map<Declaration, string>} values
 */
function respellRules(css, rules, values) {
  const [edits, lineEnd] = [new Edits(), lineEndOf(css)];
  for (const rule of rules) {
    if (!rule.declarations.some((declaration) => values.has(declaration))) continue;
    if (rule.isFlat) {
      edits.replace({ start: rule.open.range.start, end: rule.end }, printRule(css, rule, values, lineEnd));
      continue;
    }
    for (const declaration of rule.declarations) {
      const value = values.get(declaration);
      if (value !== undefined) edits.replace(declaration.value, value);
    }
  }
  return edits.apply(css);
}

module.exports = { lineEndOf, respellRules, rulesOf, valueWith };
