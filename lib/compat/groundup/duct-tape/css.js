'use strict';
const { compileLess } = require('../../../tools/sheets/less.js');
const { scanCss, textOf } = require('../../../native/scan.js');
const { allAt } = require('../../../native/code.js');
const { call } = require('../../../native/call.js');
const { drive } = require('../../../native/twins.js');
const { report } = require('./handlers.js');
const { DIALECT, assemble, compileAssembly } = require('../../../tools/maps/less-entry.js');
const { less } = require('../../../tools/maps/less-imports.js');
const { methodsFor, settle, sourcesOf } = require('./loading.js');

/**
 * @template R
 * @typedef {import('../../../native/twins.js').Steps<R>} Steps
 */

const BROWSERS = ['last 2 versions'];

/**
 * @param {string} text
 * @param {'off' | 'safe' | 'max'} level
 * @param {string[]} [targets]
 * @returns {Steps<string>}
 */
function* transform(text, level, targets) {
  return (yield* call('minifyCss', { minify: allAt(level), targets }, text)).text;
}

/**
 * Less's layout, which prefixing does not keep.
 * @param {string} sheet
 * @returns {Steps<string>}
 */
function* laidOut(sheet) {
  const { statements } = yield* scanCss(sheet, { statements: true });
  const lines = statements.map(({ role, depth, range }) => {
    const text = textOf(sheet, range).trim();
    const colon = role === 'declaration' ? text.indexOf(':') + 1 : 0;
    return `${'  '.repeat(depth)}${colon ? `${text.slice(0, colon)} ${text.slice(colon).trimStart()}` : text}\n`;
  });
  return lines.join('');
}

/**
 * @param {string} text
 * @returns {Steps<string>}
 */
function* render(text) {
  const { css: plain } = yield compileLess(text, DIALECT);
  const prefixed = yield* transform(plain, 'off', BROWSERS);
  const isSame = (yield* transform(prefixed, 'safe')) === (yield* transform(plain, 'safe'));
  return isSame ? plain : yield* laidOut(prefixed);
}

/**
 * @param {Parameters<typeof sourcesOf>[0]} input
 * @returns {Steps<import('../../../../index').DuctTapeText>}
 */
function* compileSheet(input) {
  /** @type {string[]} */
  let files = [];
  try {
    const assembly = yield* assemble(sourcesOf(input));
    files = settle('css', assembly);
    return { files, content: yield* transform(compileAssembly(assembly).css, 'max', BROWSERS) };
  } catch (error) {
    report('css', error);
    return { files, content: '' };
  }
}

/** @type {import('../../../../index').DuctTape['css']} */
const css = {
  ...methodsFor(less),
  render: (text) => drive(render(text)),
  minify: (text) => drive(transform(text, 'max')),
  compile: (input) => drive(compileSheet(input)),
};

module.exports = { compileSheet, css };
