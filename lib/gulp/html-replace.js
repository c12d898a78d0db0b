'use strict';
const { requireTasks, schema } = require('../api/html-replace.js');
const { validate } = require('../tools/common/validate.js');
const { replacingStream } = require('../compat/shared/html-replace-stream.js');
const { isPage } = require('../compat/shared/vinyl/pages.js');

/**
 * @param {import('../../index').HtmlReplaceTasks} [tasks]
 * @param {Omit<import('../../index').HtmlReplaceOptions, 'filename'>} [options]
 */
function htmlReplace(tasks = {}, options = {}) {
  requireTasks(tasks);
  validate(options, schema);
  return replacingStream('groundup-native', tasks, { ...options }, (file) =>
    isPage(/** @type {import('vinyl').BufferFile} */ (file)),
  );
}

exports.htmlReplace = htmlReplace;
