'use strict';
const { commentsIn, findBlocks } = require('../../native/markers.js');

/**
 * @typedef {import('../../../types/compat/gulp-usemin-reloaded').Rules} Rules
 * @typedef {{ action: string, context: string, outPath?: string, attrs?: string }} Header
 */

const OPENER = /^([a-z\d]+):([a-z\d]+)(?:\s+([\w./-]+))?(?:\s*\[(.*)\])?$/is;

/**
 * @param {string} words
 * @returns {Header | undefined}
 */
function headerOf(words) {
  const [, action, context, outPath, attrs] = OPENER.exec(words) ?? [];
  if (action) return { action, context, ...(outPath && { outPath }), ...(attrs && { attrs }) };
}

/**
 * The blocks that have a rule. Any comment that starts with `end` closes one, unless the closer that names its
 * action follows before the next block.
 * @param {string} text
 * @param {string} file
 * @param {Rules} rules
 * @returns {import('../../native/markers.js').Block<Header>[]}
 */
function blocksIn(text, file, rules) {
  const opens = (/** @type {string} */ words) => {
    const header = headerOf(words);
    const contexts = header && Object.hasOwn(rules, header.action) && rules[header.action];
    return contexts && Object.hasOwn(contexts, header.context) && contexts[header.context] ? header : undefined;
  };
  /** @type {import('../../native/markers.js').Comment[]} */
  const comments = [];
  let [ownCloser, afterOpener] = ['', 0];
  /** @type {Header | undefined} */
  let unknown;
  for (const comment of commentsIn(text)) {
    const { words } = comment;
    const header = headerOf(words);
    const isOpen = ownCloser !== '' && comments.length === afterOpener;
    if (header && opens(words)) {
      [ownCloser, afterOpener, unknown] = [`end${header.action}`, comments.push(comment), undefined];
    } else if (header && !isOpen) {
      [ownCloser, unknown] = ['', Object.hasOwn(rules, header.action) ? undefined : header];
    } else if (ownCloser && words === ownCloser) {
      comments.splice(afterOpener, Infinity, comment);
      ownCloser = '';
    } else if (words.startsWith('end')) {
      // A remark such as `TODO:tidy` has neither a closer of its own nor an output.
      if (unknown && (words === `end${unknown.action}` || unknown.outPath?.includes('.'))) {
        throw new TypeError(`there are no rules for the action "${unknown.action}"`);
      }
      comments.push(comment);
    }
  }
  const closes = (/** @type {string} */ words) => words.startsWith('end') && !opens(words);
  return findBlocks(text, { opens, closes, closer: '<!-- endbuild -->' }, { file, comments });
}

exports.blocksIn = blocksIn;
