'use strict';
// Whole sheets, with their imports spliced in, and `style` attributes.
const { spliced } = require('./splice.js');
const { Expansion } = require('../../tools/common/limits.js');
const { normalize, resolve, wrapRead } = require('./paths.js');
const { embedInRules, embedUrls, printDeclarations, spell } = require('./rules.js');
const { isTrivia, nestingOf, parse, urlOf } = require('./syntax.js');

/**
 * @typedef {import('./syntax.js').Statement} Statement
 * @typedef {import('./syntax.js').Token} Token
 * @typedef {import('../../../types/compat/all-inline').ReadFunction} ReadFunction
 * @typedef {{ path: string, read: ReadFunction, expansion: Expansion }} Origin Where a sheet's URLs start from.
 * @typedef {{ target: string, conditions: string }} KeptImport One that `read` has no text for.
 */

/** @param {Token[]} tokens */
function skipTrivia(tokens) {
  const first = tokens.findIndex((token) => !isTrivia(token));
  return first < 0 ? [] : tokens.slice(first);
}

/**
 * The at-rules, innermost first, that put an import's conditions on its rules.
 * @param {Token[]} conditions
 */
function blocksFor(conditions) {
  const blocks = [];
  let rest = skipTrivia(conditions);
  for (const name of ['layer', 'supports']) {
    if (rest[0]?.text.toLowerCase() !== name) continue;
    let brackets = 0;
    const hasArgument = rest[1]?.kind === '(';
    const last = hasArgument ? rest.findIndex((token, index) => (brackets += nestingOf(token)) === 0 && index > 0) : 0;
    const argument = spell(rest.slice(2, last));
    blocks.push(name === 'layer' ? `@layer ${argument}`.trim() : `@supports (${argument})`);
    rest = skipTrivia(rest.slice(last + 1));
  }
  return rest.length > 0 ? [...blocks, `@media ${spell(rest)}`] : blocks;
}

/**
 * @param {Origin} origin
 * @param {string} src
 * @returns {Origin}
 */
function enter({ path, read, expansion }, src) {
  const inner = resolve(path, src);
  return { path: inner, read: wrapRead(src, read), expansion: expansion.enter(normalize(inner)) };
}

/**
 * @param {Statement} statement
 * @param {Origin} origin
 * @returns {Promise<{ text: string | null, kept: KeptImport[] }>}
 */
async function follow({ tokens }, origin) {
  const [target, ...rest] = skipTrivia(tokens.slice(1));
  if (target?.kind !== 'url' && target?.kind !== 'string') return { text: null, kept: [] };
  const [src, conditions] = [urlOf(target), spell(rest)];
  const content = await origin.read(src, 'text');
  if (!content) return { text: null, kept: [{ target: target.text, conditions }] };
  const { text, kept } = await expand(origin.expansion.grow(content), enter(origin, src), true);
  return {
    text: blocksFor(rest).reduce((rules, block) => `${block} {\n${rules}\n}`, text.trim()),
    kept: kept.map((inner) => ({ ...inner, conditions: inner.conditions || conditions })),
  };
}

/**
 * A browser ignores an `@import` that comes after a rule, so those that stay are taken out, to be put first.
 * @param {string} sheet
 * @param {Origin} origin
 * @param {boolean} isImported
 * @returns {Promise<{ text: string, kept: KeptImport[] }>}
 */
async function expand(sheet, origin, isImported) {
  const css = sheet.startsWith('\uFEFF') ? sheet.slice(1) : sheet;
  const statements = parse(css, { source: origin.path });
  /** @type {import('./splice.js').Change[]} */
  const changes = [];
  const named = (/** @type {string} */ name) =>
    statements.filter(({ body, tokens }) => !body && tokens[0].text.toLowerCase() === name);
  const imports = named('@import');
  const [, followed] = await Promise.all([
    embedInRules(statements, origin.read, changes),
    Promise.all(imports.map((statement) => follow(statement, origin))),
  ]);
  if (!isImported && followed.every(({ text }) => text === null)) return { text: spliced(css, changes), kept: [] };
  for (const [index, statement] of imports.entries()) changes.push({ ...statement, text: followed[index].text ?? '' });
  if (isImported) for (const statement of named('@charset')) changes.push({ ...statement, text: '' });
  return { text: spliced(css, changes), kept: followed.flatMap(({ kept }) => kept) };
}

/**
 * @param {string} css
 * @param {ReadFunction} read
 * @param {string} [src] Of a linked sheet.
 */
async function embedSheet(css, read, src) {
  const page = { path: '', read, expansion: new Expansion() };
  const { text, kept } = await expand(css, src ? enter(page, src) : page, false);
  const imports = kept.map(({ target, conditions }) => `@import ${target}${conditions && ` ${conditions}`};\n`);
  return imports.join('') + text;
}

/**
 * @param {string} style
 * @param {ReadFunction} read
 */
async function embedDeclarations(style, read) {
  const body = parse(style, { declarations: true });
  const changed = await embedUrls(body, read);
  if (changed.length > 0 && body.every((statement) => !statement.body)) return printDeclarations(body, '  ');
  return spliced(style, changed);
}

module.exports = { embedDeclarations, embedSheet };
