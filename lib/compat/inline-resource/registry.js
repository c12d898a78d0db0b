'use strict';
// The types and their passes. What users add here holds for the whole process.
const path = require('node:path');
const { driveSync } = require('../../native/twins.js');
const { compressCss, compressHtml, compressJs, compressSvg } = require('./compress.js');
const { replaceCallsInPage, replaceCallsInScript, takesCalls } = require('./calls.js');
const { typeOfName } = require('./extensions.js');
const page = require('./page.js');
const { inlineWrites } = require('./script.js');
const { inlineAssets, inlineImports } = require('./sheet.js');

/**
 * @typedef {import('../../../types/compat/inline-resource').File} File
 * @typedef {import('../../../types/compat/inline-resource').Options} Options
 * @typedef {import('../../../types/compat/inline-resource').Processor} Processor
 * @typedef {import('../../../types/compat/inline-resource').Task} Task
 *
 * @typedef {object} Kind
 * @property {(processor: Processor) => boolean} isText Whether the tasks get a string.
 * @property {(processor: Processor) => Task[]} tasks
 * @property {object} [methods]
 */

/**
 * @param {unknown} enable
 * @param {(processor: Processor, text: string) => import('../../native/twins.js').Steps<string>} steps
 * @returns {Task}
 */
const pass = (enable, steps) => ({
  enable: Boolean(enable),
  task(file) {
    return driveSync(steps(this, file.data));
  },
});

/** @param {Processor} processor */
function isWanted({ option, type, file }) {
  return option[type]?.limit ? file.size <= option[type].limit : Boolean(option[type]);
}

/**
 * @param {Processor} processor
 * @param {boolean} [useSource]
 * @returns {Task[]}
 */
function assetTasks(processor, useSource) {
  return [{ enable: isWanted(processor), task: (file) => (useSource ? file.data : processor.toDataURI(file)) }];
}

/** @param {Options} option */
const usesSvgSource = ({ svg }) => Boolean(typeof svg === 'object' && svg?.useSource);

/** @type {Record<string, Kind>} */
const builtIn = {
  img: { isText: () => false, tasks: assetTasks },
  font: { isText: () => false, tasks: assetTasks },
  svg: {
    isText: (processor) => usesSvgSource(processor.option) && isWanted(processor),
    tasks(processor) {
      processor.file.uri = !usesSvgSource(processor.option);
      return assetTasks(processor, !processor.file.uri);
    },
    methods: { compress: compressSvg },
  },
  css: {
    isText: () => true,
    tasks: ({ option }) => [
      pass(option.img || option.svg || option.font, inlineAssets),
      pass(option.css, inlineImports),
    ],
    methods: { compress: compressCss },
  },
  js: {
    isText: () => true,
    tasks: ({ option }) => [pass(option.js, inlineWrites), pass(takesCalls(option.js), replaceCallsInScript)],
    methods: { compress: compressJs },
  },
  html: {
    isText: () => true,
    tasks: ({ option }) => [
      pass(option.svg, page.inlineObjects),
      pass(option.img, page.inlineImages),
      pass(option.css, page.inlineStyles),
      pass(option.html, page.inlinePages),
      pass(option.js, page.inlineScripts),
      pass(takesCalls(option.html), replaceCallsInPage),
    ],
    methods: { compress: compressHtml },
  },
};

const kinds = new Map(Object.entries(builtIn));
/** @type {Map<string, Task[]>} */
const addedTasks = new Map();

/**
 * @param {File} file
 * @param {Options} option
 * @returns {(Kind & { type: string, added: Task[] }) | undefined}
 */
function kindOf(file, option) {
  const chosen = file.owner ? file.type : option.processor?.[path.extname(file.path).slice(1)];
  const type = chosen || typeOfName(file.path);
  const kind = kinds.get(type);
  return kind && { ...kind, type, added: addedTasks.get(type) ?? [] };
}

/**
 * @param {string} type
 * @param {Task | Task[]} task
 */
function addInlineTaskFor(type, task) {
  addedTasks.set(type, (addedTasks.get(type) ?? []).concat(task));
}

/**
 * @param {string} type
 * @param {Task} task
 */
function removeInlineTask(type, task) {
  const tasks = addedTasks.get(type) ?? [];
  if (tasks.includes(task)) tasks.splice(tasks.lastIndexOf(task), 1);
}

/**
 * @param {string} type
 * @param {import('../../../types/compat/inline-resource').ProcessorDefinition} definition
 */
function registerInlineProcessor(type, definition) {
  if (!definition || typeof definition !== 'object') return;
  const { taskList = [], ...methods } = definition;
  kinds.set(type, { isText: () => true, tasks: () => taskList, methods });
}

module.exports = { addInlineTaskFor, kindOf, registerInlineProcessor, removeInlineTask };
