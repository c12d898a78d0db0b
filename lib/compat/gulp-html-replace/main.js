'use strict';
const { replacingStream } = require('../shared/html-replace-stream.js');

/**
 * @param {import('../../../types/compat/gulp-html-replace').Tasks | null} [tasks]
 * @param {import('../../../types/compat/gulp-html-replace').Options | boolean | null} [options] A boolean is `keepUnassigned`.
 * @returns {import('node:stream').Transform}
 */
function htmlreplace(tasks, options) {
  const settings = typeof options === 'boolean' ? { keepUnassigned: options } : options;
  return replacingStream('gulp-html-replace', tasks, settings ?? {}, () => true);
}

module.exports = htmlreplace;
