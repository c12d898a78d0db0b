'use strict';
// Between bytes and text, and from an offset in a text to a diagnostic.
const { isUtf8 } = require('node:buffer');
const { GroundupError } = require('./errors.js');
const { callSync } = require('./call.js');

/** Only a clue: the core decides whether it is a declaration. */
const MAY_BE_LEGACY = /charset[\s="']+(?!utf-?8)\w/i;
/** How `src/source/charset.rs` carries a byte that its encoding cannot read. */
const STRAY_BYTE = /[\u{10FF00}-\u{10FFFF}]/u;

/**
 * Decodes as a browser would, without the byte order mark. `encode` stores a new text in the same way, so that
 * untouched bytes survive in any encoding.
 * @param {Uint8Array} bytes
 * @param {'html' | 'css' | 'other'} [language] Decides which declaration of an encoding counts.
 * @returns {{ text: string, encode: (text: string) => Buffer }}
 */
function decode(bytes, language = 'other') {
  if (bytes[0] !== 0xef && isUtf8(bytes)) {
    const text = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString();
    if (language === 'other' || !MAY_BE_LEGACY.test(text)) return { text, encode: (changed) => Buffer.from(changed) };
  }
  const { text, ...charset } = callSync('decode', { language }, bytes);
  return { text, encode: (changed) => encode(changed, charset) };
}

/**
 * @param {string} text
 * @param {{ encoding: string, bom: boolean }} charset
 */
function encode(text, charset) {
  if (charset.encoding === 'UTF-8' && !charset.bom && !STRAY_BYTE.test(text)) return Buffer.from(text);
  return Buffer.from(callSync('encode', charset, text), 'base64');
}

/**
 * An error with its line, column and frame.
 * @param {{ code: string, message: string, hint?: string }} problem
 * @param {{ text: string, offset: number, file?: string | null }} place
 */
function errorAt(problem, { text, offset, file }) {
  const place = callSync('locate', { offset, filename: file ?? '' }, text);
  return new GroundupError({ ...place, ...problem });
}

module.exports = { decode, encode, errorAt };
