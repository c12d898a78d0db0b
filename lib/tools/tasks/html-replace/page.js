'use strict';
// Replaces the named blocks of one page. See `src/tasks/html_replace`.
const path = require('node:path');
const { call } = require('../../../native/call.js');
const { formatTask, namedValues } = require('./items.js');

/** @typedef {import('../../../../index').HtmlReplaceOptions & { cwd: string }} Settings */

/**
 * @param {string | Uint8Array} html
 * @param {Map<string, unknown>} tasks
 * @param {Settings} settings
 * @returns {import('../../../native/twins.js').Steps<string>}
 */
function* replaceNamedBlocks(html, tasks, { filename = '', cwd, keepUnassigned, keepBlockTags, resolvePaths }) {
  const settings = {
    filename,
    tasks: namedValues(tasks),
    keepUnassigned: Boolean(keepUnassigned),
    keepBlockTags: Boolean(keepBlockTags),
    resolvePaths: resolvePaths ? { working: path.resolve(cwd), page: path.resolve(path.dirname(filename)) } : null,
  };
  const { text } = yield* call('htmlReplace', settings, html, {
    formatTasks: ({ names }) => names.map((name) => formatTask(tasks.get(name), filename)),
  });
  return text;
}

exports.replaceNamedBlocks = replaceNamedBlocks;
