'use strict';
// Joins the pieces of a group into as few sheets as mean the same.
const { minify } = require('../../native/code.js');

/**
 * @typedef {import('./pieces.js').Piece} Piece
 * @typedef {{ text: string, media: string, hasOwnEncoding: boolean }} Sheet
 */

/** @param {Piece[]} pieces */
function runsOf(pieces) {
  /** @type {Piece[][]} */
  const runs = [];
  for (const piece of pieces) {
    const run = runs.at(-1);
    if (!run || run[0].isAlone || piece.isAlone || piece.leads) runs.push([piece]);
    else run.push(piece);
  }
  return runs;
}

/**
 * @param {Piece[]} pieces
 * @param {import('./settings.js').Settings} settings
 * @returns {import('../../native/twins.js').Steps<Sheet[]>}
 */
function* merge(pieces, settings) {
  const sheets = [];
  for (const run of runsOf(pieces)) {
    const media = run.every(({ item }) => item.media === run[0].item.media) ? run[0].item.media : '';
    const sections = run.map(({ item, text }) => {
      const label = settings.minify ? '' : `/*----- ${item.label.replaceAll('*/', '*\\/')} -----*/\n\n`;
      return `${label}${item.media === media ? text : `@media ${item.media} {\n${text}\n}`}\n\n`;
    });
    const text = settings.minify ? (yield* minify('css', sections.join(''))).code : sections.join('');
    sheets.push({ text, media, hasOwnEncoding: run.some(({ item }) => item.hasOwnEncoding) });
  }
  return sheets;
}

exports.merge = merge;
