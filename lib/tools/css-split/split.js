'use strict';
// Replaces a sheet by its pieces and a list of imports.
const fs = require('node:fs');
const path = require('node:path');
const { isFile, readBytes, writeAtomically } = require('../common/files.js');
const { decode } = require('../../native/text.js');
const { pathOf } = require('../common/urls.js');
const { GroundupError } = require('../../native/errors.js');
const { cutSheet } = require('./pieces.js');

/**
 * A marker's name as that of a file: it stays in the folder, is not hidden, and needs no quotes in `url()`.
 * @param {string} title
 */
const stemOf = (title) =>
  title
    .replace(/\s+/g, '.')
    .replace(/[^\p{L}\p{M}\p{N}_.-]+/gu, '-')
    .replace(/^[.-]+/, '') || 'part';

/**
 * Takes the first of `name.css`, `name-2.css` and so on that is free on any file system.
 * @param {Set<string>} taken In lower case.
 * @param {string} stem
 * @param {string} extension
 */
function claim(taken, stem, extension) {
  let name = stem + extension;
  for (let number = 2; taken.has(name.toLowerCase()); number += 1) name = `${stem}-${number}${extension}`;
  taken.add(name.toLowerCase());
  return name;
}

/** @param {string} sheet */
function* splitSheet(sheet) {
  if (!isFile(sheet)) throw new GroundupError({ code: 'missing-file', message: `cannot find ${sheet}`, file: sheet });
  const bytes = readBytes(sheet);
  const { text, encode } = decode(bytes, 'css');
  const { pieces, heading, newline, warnings, imported } = yield* cutSheet(text, sheet);
  if (pieces.length === 0) {
    const hint = 'Start each piece with a line such as /*==|== some name ====*/ between two rules.';
    throw new GroundupError({ code: 'syntax', message: `${sheet} has no marker to split at`, file: sheet, hint });
  }
  const folder = path.dirname(sheet);
  // A piece must not take the name of a missing import either.
  const used = [...fs.readdirSync(folder), ...imported.map((url) => path.posix.normalize(pathOf(url)))];
  const taken = new Set(used.map((name) => name.toLowerCase()));
  const original = path.join(folder, claim(taken, path.basename(sheet), '.orig'));
  const names = pieces.map(({ title }) => claim(taken, stemOf(title), '.css'));
  const files = names.map((name) => path.join(folder, name));
  const imports = names.map((name) => `@import url(${encodeURI(name)});${newline}`);

  const made = [];
  try {
    fs.copyFileSync(sheet, original, fs.constants.COPYFILE_EXCL);
    made.push(original);
    for (const [index, file] of files.entries()) {
      writeAtomically(file, encode(pieces[index].text));
      made.push(file);
    }
    writeAtomically(sheet, encode(heading + imports.join('')));
  } catch (error) {
    for (const file of made) fs.rmSync(file, { force: true });
    throw error;
  }
  return { sheet, original, files, warnings };
}

module.exports = { splitSheet };
