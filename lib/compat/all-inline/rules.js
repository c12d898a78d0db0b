'use strict';
// Embeds the files that declarations name. A rule that changes is printed afresh, and the others stay as written.
const { nestingOf, urlOf } = require('./syntax.js');

/**
 * @typedef {import('./syntax.js').Statement} Statement
 * @typedef {import('./syntax.js').Token} Token
 * @typedef {import('../../../types/compat/all-inline').ReadFunction} ReadFunction
 */

/** @param {Token[]} tokens */
const spell = (tokens) =>
  tokens
    .map(({ text }) => text)
    .join('')
    .trim();

/**
 * Unquoted, where that is valid.
 * @param {string} url
 */
function urlToken(url) {
  if (!/[\s"'()\\]/.test(url)) return `url(${url})`;
  return `url("${url.replace(/["\\]/g, '\\$&').replace(/\r\n|[\n\r\f]/g, '\\a ')}")`;
}

/** @param {Statement} statement */
const isDeclaration = ({ body, tokens }) => !body && tokens[0].kind !== 'comment' && !tokens[0].text.startsWith('@');

/**
 * Gives the `url` tokens of a block's own declarations their new text.
 * @param {Statement[]} body
 * @param {ReadFunction} read
 * @returns {Promise<Token[]>} Those that changed.
 */
async function embedUrls(body, read) {
  const urls = body.filter(isDeclaration).flatMap(({ tokens }) => tokens.filter((t) => t.kind === 'url' && urlOf(t)));
  const embed = async (/** @type {Token} */ token) => {
    const dataUri = await read(urlOf(token), 'data-uri');
    return dataUri ? [Object.assign(token, { text: urlToken(dataUri) })] : [];
  };
  return (await Promise.all(urls.map(embed))).flat();
}

/**
 * @param {Statement[]} body
 * @param {string} indent
 */
function printDeclarations(body, indent) {
  const print = (/** @type {Statement} */ statement) => {
    const { tokens } = statement;
    if (!isDeclaration(statement)) return spell(tokens) + (tokens[0].kind === 'comment' ? '' : ';');
    const colon = tokens.findIndex(({ kind }) => kind === ':');
    return `${spell(tokens.slice(0, colon))}: ${spell(tokens.slice(colon + 1))};`;
  };
  return body.map(print).join(`\n${indent}`);
}

/** @param {Token[]} prelude */
function selectorsOf(prelude) {
  /** @type {Token[][]} */
  const selectors = [[]];
  let brackets = 0;
  for (const token of prelude) {
    brackets += nestingOf(token);
    if (token.kind === ',' && brackets === 0) selectors.push([]);
    else selectors[selectors.length - 1].push(token);
  }
  return selectors.map(spell);
}

/**
 * @param {Statement[]} statements
 * @param {ReadFunction} read
 * @param {import('./splice.js').Change[]} changes
 * @param {string} [indent]
 */
async function embedInRules(statements, read, changes, indent = '') {
  const inner = `${indent}  `;
  const embed = async (/** @type {Statement} */ rule) => {
    const { body = [], tokens } = rule;
    const [changed] = await Promise.all([embedUrls(body, read), embedInRules(body, read, changes, inner)]);
    if (body.some((statement) => statement.body)) {
      for (const token of changed) changes.push(token);
    } else if (changed.length > 0) {
      const prelude = selectorsOf(tokens).join(`,\n${indent}`);
      changes.push({ ...rule, text: `${prelude} {\n${inner}${printDeclarations(body, inner)}\n${indent}}` });
    }
  };
  await Promise.all(statements.filter(({ body }) => body).map(embed));
}

module.exports = { embedInRules, embedUrls, printDeclarations, spell };
