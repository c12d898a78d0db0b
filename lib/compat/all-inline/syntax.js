'use strict';
// Just enough CSS and `srcset` syntax to find URLs. The core's scanners cannot run in a browser.

/**
 * @typedef {{ start: number, end: number }} Range
 * @typedef {Range & { kind: string, text: string }} Token `kind` is a name of `TOKEN`'s groups, or the symbol itself.
 *
 * @typedef {object} Statement A rule, a declaration, an at-rule or a comment.
 * @property {number} start
 * @property {number} end With its `;` or `}`.
 * @property {Token[]} tokens Up to its `{` or `;`.
 * @property {Statement[]} [body] Set if it has a block.
 */

const STRING = String.raw`"[^"\\\n]*(?:\\(?:\r\n|[^])[^"\\\n]*)*"|'[^'\\\n]*(?:\\(?:\r\n|[^])[^'\\\n]*)*'`;
const TOKEN = new RegExp(
  [
    String.raw`(?<space>\s+|<!--|-->)`,
    String.raw`(?<comment>/\*[^]*?(?:\*/|$))`,
    String.raw`(?<url>url\(\s*(?:(?:${STRING})\s*|(?!["'\s])[^()\\]*(?:\\[^][^()\\]*)*)\))`,
    `(?<string>${STRING})`,
    String.raw`(?<word>@?[\w-]+|\\[^])`,
    '[^]',
  ].join('|'),
  'gi',
);
const MAX_DEPTH = 256;

/**
 * @param {string} css
 * @returns {Token[]}
 */
function tokenize(css) {
  return Array.from(css.matchAll(TOKEN), ({ 0: text, index: start, groups = {} }) => {
    const kind = Object.keys(groups).find((name) => groups[name]) ?? text;
    return { kind, text, start, end: start + text.length };
  });
}

/** @param {Token} token */
const isTrivia = ({ kind }) => kind === 'space' || kind === 'comment';

/**
 * How much deeper in brackets a token leads.
 * @param {Token} token
 */
const nestingOf = ({ kind }) => Number(kind === '(' || kind === '[') - Number(kind === ')' || kind === ']');

/**
 * @param {string} css
 * @param {{ source?: string, declarations?: boolean }} [options] `declarations` reads a `style` attribute.
 * @returns {Statement[]}
 */
function parse(css, { source = '', declarations = false } = {}) {
  /** @type {(reason: string, offset: number) => Error} */
  const failure = (reason, offset) => {
    const lines = css.slice(0, offset).split('\n');
    const [line, column] = [lines.length, lines[lines.length - 1].length + 1];
    return Object.assign(new Error(`${source}:${line}:${column}: ${reason}`), {
      reason,
      filename: source,
      line,
      column,
    });
  };
  /** @type {Required<Statement>[]} */
  const open = [{ start: 0, end: css.length, tokens: [], body: [] }];
  /** @type {Token[]} */
  let tokens = [];
  let brackets = 0;

  /** @param {number} end */
  function finish(end) {
    if (tokens.length === 0) return;
    const [{ start, text }] = tokens;
    if (!text.startsWith('@')) {
      if (open.length === 1 && !declarations) throw failure("missing '{'", end);
      if (!tokens.some(({ kind }) => kind === ':')) throw failure("property missing ':'", start);
    }
    open[open.length - 1].body.push({ start, end, tokens });
    tokens = [];
  }

  for (const token of tokenize(css)) {
    const { kind, text, start, end } = token;
    const block = open[open.length - 1];
    if (kind === 'comment' && !text.endsWith('*/')) throw failure('End of comment missing', start);
    if (tokens.length === 0 && isTrivia(token)) {
      if (kind === 'comment') block.body.push({ start, end, tokens: [token] });
    } else if (brackets > 0 || !['{', '}', ';'].includes(kind)) {
      brackets = Math.max(0, brackets + nestingOf(token));
      tokens.push(token);
    } else if (kind === ';') {
      finish(end);
    } else if (kind === '{') {
      const rule = { start: tokens[0]?.start ?? start, end, tokens, body: [] };
      block.body.push(rule);
      if (open.push(rule) > MAX_DEPTH) throw failure(`blocks are nested more than ${MAX_DEPTH} deep`, start);
      tokens = [];
    } else {
      if (open.length === 1) throw failure("extra '}'", start);
      finish(start);
      block.end = end;
      open.pop();
    }
  }
  if (open.length > 1) throw failure("missing '}'", css.length);
  finish(css.length);
  return open[0].body;
}

/**
 * The URL in a `url` or `string` token.
 * @param {Token} token
 */
function urlOf({ kind, text }) {
  const written = kind === 'url' ? text.slice('url('.length, -1).trim() : text;
  const inside = /^["']/.test(written) ? written.slice(1, -1) : written;
  return inside.replace(/\\([\\"'() ])/g, '$1');
}

/**
 * A URL runs up to whitespace, so it may hold commas. https://html.spec.whatwg.org/#parse-a-srcset-attribute
 * @param {string} srcset
 * @returns {Range[]}
 */
function srcsetUrls(srcset) {
  const candidates = srcset.matchAll(/([^\s,](?:\S*[^\s,])?)[^,]*/g);
  return Array.from(candidates, ({ 1: url, index: start }) => ({ start, end: start + url.length }));
}

module.exports = { isTrivia, nestingOf, parse, srcsetUrls, urlOf };
