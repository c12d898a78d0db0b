'use strict';
const path = require('node:path');
const { writeAtomically } = require('../../tools/common/files.js');
const { Expansion } = require('../../tools/common/limits.js');
const { Processor } = require('./processor.js');
const { addInlineTaskFor, registerInlineProcessor, removeInlineTask } = require('./registry.js');
const { Sources } = require('./sources.js');

/** @param {import('../../../types/compat/inline-resource').Options} [options] */
function inline(options) {
  const { files, fileMap, ...given } = options ?? {};
  const byType = ['img', 'svg', 'font', 'css', 'js', 'html'].map((type) => [type, !given.inlineAll]);
  const option = {
    ...Object.fromEntries(byType),
    ...given,
    root: given.root ?? process.cwd(),
    inlineParamName: given.inlineParamName ?? '_inline',
  };
  const sources = new Sources(option.root, fileMap);
  const entries = sources.select(files ?? []);
  for (const file of entries) {
    file.disableCompress = true;
    Processor.process(file, { ...option }, { option, sources, expansion: new Expansion().enter(file.fullPath) });
  }
  for (const file of entries) {
    if (option.output) writeAtomically(path.join(option.root, option.output, file.path), sources.encode(file));
    sources.restoreMark(file);
  }
  return entries;
}

module.exports = { addInlineTaskFor, inline, registerInlineProcessor, removeInlineTask };
