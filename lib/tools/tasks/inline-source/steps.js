'use strict';
// The built-in steps of a stack. Each sees whether a hook has left it anything to do, and has the core do that.
const fs = require('node:fs');
const { call, callSync } = require('../../../native/call.js');
const { forCore, setAttributes } = require('./source.js');
const { isBinary, supply } = require('./supply.js');

/** @typedef {import('./hooks.js').Step} Step */

/** @type {Step} */
function* load(source, context, task, pace) {
  if (source.fileContent || !source.filepath) return;
  let content;
  if (source.isRemote || context.fs !== fs) {
    content = yield* pace(supply(source, context, task.host), source.isRemote);
  } else {
    const { text } = yield* pace(call('readSource', forCore(source)), false);
    content = isBinary(source) ? Buffer.from(text, 'base64') : text;
  }
  source.fileContent = /** @type {string} */ (content);
  task.isEmptyFile = content === '';
}

/** @type {(type: string) => Step} */
const embedding = (type) =>
  function* (source, _, task, pace) {
    const { fileContent, content, errored } = source;
    if (source.type !== type || !(fileContent || task.isEmptyFile) || content || errored) return;
    const request = { source: forCore(source, task.written), settings: task.settings };
    const input = isBinary(source) || Buffer.isBuffer(fileContent) ? Buffer.from(fileContent) : String(fileContent);
    const { text, frame, source: changed } = yield* pace(call('embedSource', request, input), source.compress);
    source.content = text;
    if (changed.tag !== request.source.tag) source.tag = changed.tag;
    if (type === 'image') setAttributes(source, changed.attributes);
    task.written = changed.written;
    if (!frame) return;
    source.replace = frame.before + text + frame.after;
    task.takesBody = frame.takesBody;
  };

/** @type {Step} */
function wrap(source, { pretty }, task) {
  const { content, errored } = source;
  if (content === null || source.replace) return;
  const hasFailed = Boolean(errored && !content);
  const request = { source: forCore(source, task.written), marker: task.settings.marker, hasFailed };
  const { before, text: indented, after, takesBody } = callSync('wrapSource', request, pretty ? String(content) : '');
  source.replace = before + (hasFailed ? '' : pretty ? indented : content) + after;
  task.takesBody = takesBody;
}

/** @type {Step} */
function inline(source, _, { expansion, page, found, takesBody = false }) {
  if (!source.replace) return;
  expansion.grow(String(source.replace));
  page.replace(found, source, takesBody);
}

/** In their order, by the names that hooks know. */
exports.STEPS = { load, js: embedding('js'), css: embedding('css'), img: embedding('image'), wrap, inline };
