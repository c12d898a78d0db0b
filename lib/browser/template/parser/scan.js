'use strict';
// Text to tokens, in one pass. Comments and changes of delimiters end here.
const { exceeded } = require('../rendering.js');
const { TRANSLATION, readTag } = require('./tags.js');

/**
 * @typedef {import('./tags.js').Token} Token
 * @typedef {{ start: string, end: string, endsComments: boolean }} Region
 * @typedef {{ from: number, words: number }} Opening
 */

const DELIMITER_DEPTH = 16;
const PAIR = /'([^']{1,16})', ?'([^']{1,16})'/uy;

class Scanner {
  /** @type {Token[]} */
  tokens = [];
  done = 0;
  /** @type {Region} */
  region = { start: '{{', end: '}}', endsComments: true };
  /** @type {Region[]} */
  outer = [];
  /** @type {Map<string, number>} */
  lastClosings = new Map();
  /** @type {{ plain: Opening, raw?: Opening } | undefined} */
  waiting;
  /** @type {number[]} */
  translations = [];

  /** @param {string} text */
  constructor(text) {
    this.text = text;
    for (let at = 0; (at = text.indexOf("/'", at) + 1);) {
      const pair = this.pairAt(at, '');
      if (pair) this.lastClosings.set(`${pair.start}'${pair.end}`, at - 1);
    }
  }

  /** @type {(at: number, wanted: string) => boolean} */
  has(at, wanted) {
    return this.text.startsWith(wanted, at);
  }

  /** @type {(from: number, to: number, token?: Token) => number} */
  emit(from, to, token) {
    if (from > this.done) this.tokens.push({ text: this.text.slice(this.done, from) });
    if (token) this.tokens.push({ ...token, at: from });
    this.waiting = undefined;
    return (this.done = to);
  }

  /** @type {(at: number, end: string) => { start: string, end: string, after: number } | undefined} */
  pairAt(at, end) {
    PAIR.lastIndex = at;
    const found = PAIR.exec(this.text);
    if (!found || !this.has(PAIR.lastIndex, end)) return undefined;
    return { start: found[1], end: found[2], after: PAIR.lastIndex + end.length };
  }

  /** @param {number} at */
  regionEnd(at) {
    const outer = this.outer.at(-1);
    if (!outer || !this.has(at, outer.start) || !this.has(at + outer.start.length, '/')) return undefined;
    const pair = this.pairAt(at + outer.start.length + 1, outer.end);
    return pair?.start === this.region.start && pair.end === this.region.end ? pair.after : undefined;
  }

  /** @param {number} at */
  leaveRegion(at) {
    const after = this.regionEnd(at);
    if (!after) return undefined;
    this.region = /** @type {Region} */ (this.outer.pop());
    this.translations = [];
    return this.emit(at, after);
  }

  /** @param {number} at */
  endTag(at) {
    const { end } = this.region;
    const [after, plain, raw] = [at + end.length, this.waiting?.plain, this.waiting?.raw];
    if (raw && this.has(at, '}') && this.has(at + 1, end)) {
      const token = readTag(this.text.slice(raw.words, at), true);
      if (token) return this.emit(raw.from, after + 1, token);
    }
    if (!this.has(at, end)) return undefined;
    if (plain) {
      const token = readTag(this.text.slice(plain.words, at), false);
      this.waiting = undefined;
      return token ? this.emit(plain.from, after, token) : after;
    }
    const opening = this.translations.pop();
    if (opening === undefined) return undefined;
    this.tokens[opening] = { opens: TRANSLATION, node: { type: 'translation' } };
    return this.emit(at, after, { closes: TRANSLATION });
  }

  /** @param {number} at */
  startTag(at) {
    const { start, end } = this.region;
    if (!this.has(at, start) || this.has(at + [...start][0].length, start)) return at + 1;
    const words = at + start.length;
    const closes = this.has(words, '/');
    const pair = this.pairAt(words + Number(closes), end);
    if (pair && !closes && (this.lastClosings.get(`${pair.start}'${pair.end}`) ?? -1) >= pair.after) {
      if (this.outer.push(this.region) > DELIMITER_DEPTH) throw exceeded('the nesting of delimiters', DELIMITER_DEPTH);
      this.region = { ...pair, endsComments: true };
      this.translations = [];
    }
    const after = pair?.after ?? this.commentEnd(words);
    if (after) return this.emit(at, after);
    if (this.has(words, '#')) {
      this.emit(at, words + 1, { text: `${start}#` });
      this.translations.push(this.tokens.length - 1);
      return words + 1;
    }
    let raw;
    if (at > this.done && this.has(at - 1, start) && this.has(words - 1, '{')) raw = { from: at - 1, words };
    else if (this.has(words, '{')) raw = { from: at, words: words + 1 };
    this.waiting = { plain: { from: at, words }, raw };
    return raw?.words ?? words;
  }

  /** @param {number} words */
  commentEnd(words) {
    if (!this.region.endsComments || !this.has(words, '!--')) return undefined;
    const end = `--${this.region.end}`;
    for (let at = words + 3; at < this.text.length && !this.regionEnd(at); at += 1) {
      if (this.has(at, end)) return at + end.length;
    }
    this.region.endsComments = false;
    return undefined;
  }
}

/** @param {string} text */
function scan(text) {
  const scanner = new Scanner(text);
  for (let at = 0; at < text.length;) at = scanner.leaveRegion(at) ?? scanner.endTag(at) ?? scanner.startTag(at);
  scanner.emit(text.length, text.length);
  return scanner.tokens;
}

exports.scan = scan;
