'use strict';
// What the words between two delimiters mean.

/**
 * A node without its place and body. An opening tag and its closing tag have the same key.
 * @typedef {{ text?: string, node?: any, opens?: string, closes?: string, at?: number }} Token
 */

const SPACE = ' \t\n\f\r';
/** No name can hold this sign, so no other key is the same as this one or as a loop's. */
const TRANSLATION = '##';

/** @param {string} text */
function trim(text) {
  let [from, to] = [0, text.length];
  while (from < to && SPACE.includes(text[from])) from += 1;
  while (from < to && SPACE.includes(text[to - 1])) to -= 1;
  return text.slice(from, to);
}

/** @type {(words: string, sign: string) => [string, string | null]} */
function split(words, sign) {
  const at = words.indexOf(sign);
  return at < 0 ? [words, null] : [trim(words.slice(0, at)), trim(words.slice(at + 1))];
}

/** @param {string} words */
function asLoop(words) {
  const [head, counter] = split(words, ':');
  const [item, name] = split(head, '@');
  return name === null ? undefined : { opens: `${item}#${name}`, node: { type: 'loop', name, item, counter } };
}

/** @type {(words: string, raw: boolean) => Token} */
function tokenOf(words, raw) {
  const negated = words.startsWith('?!');
  const rest = trim(words.slice(negated ? 2 : 1));
  if (words[0] === '/') return { closes: asLoop(rest)?.opens ?? rest };
  if (words[0] === '?') return { opens: rest, node: { type: 'if', name: rest, negated } };
  if (words[0] === '@') return { opens: rest, node: { type: 'scope', name: rest } };
  const loop = asLoop(words);
  if (loop) return loop;
  const [name, written] = split(words, ':');
  if (written === null) return { node: { type: 'value', name, raw } };
  const quoted = written.length > 1 && `'"`.includes(written[0]) && written.endsWith(written[0]);
  return { node: { type: 'partial', name, template: quoted ? written.slice(1, -1) : written, quoted, raw } };
}

/**
 * Nothing if the words make no tag, and so are text.
 * @type {(words: string, raw: boolean) => Token | undefined}
 */
function readTag(words, raw) {
  const trimmed = trim(words);
  const token = trimmed && !trimmed.includes('#') ? tokenOf(trimmed, raw) : undefined;
  return raw && token?.node?.raw === undefined ? undefined : token;
}

module.exports = { SPACE, TRANSLATION, readTag };
