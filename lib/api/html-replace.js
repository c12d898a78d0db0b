'use strict';
const { GroundupError } = require('../native/errors.js');
const { replaceNamedBlocks } = require('../tools/tasks/html-replace/page.js');
const { resolveTasks } = require('../tools/tasks/html-replace/tasks.js');
const { twins } = require('../native/twins.js');
const { isRecord, requireText, rules, validate } = require('../tools/common/validate.js');

const schema = { keepUnassigned: rules.flag, keepBlockTags: rules.flag, resolvePaths: rules.flag };

/** @param {unknown} tasks */
function requireTasks(tasks) {
  if (!isRecord(tasks)) throw new GroundupError({ code: 'invalid-option', message: 'the tasks must be an object' });
}

const [htmlReplace, htmlReplaceSync] = twins(
  /**
   * @param {string | Uint8Array} html
   * @param {import('../../index').HtmlReplaceTasks} [tasks]
   * @param {import('../../index').HtmlReplaceOptions} [options]
   * @returns {import('../native/twins.js').Steps<string>}
   */
  function* (html, tasks = {}, options = {}) {
    requireText(html);
    requireTasks(tasks);
    validate(options, { ...schema, filename: rules.text });
    return yield* replaceNamedBlocks(html, yield* resolveTasks(tasks), { ...options, cwd: process.cwd() });
  },
);

module.exports = { htmlReplace, htmlReplaceSync, requireTasks, schema };
