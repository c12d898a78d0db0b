'use strict';
// Tasks in the form that the core takes, and the items of those that only JavaScript can format.
const path = require('node:path');
const { format } = require('node:util');

/**
 * A task is its own `src` unless it is an object that has one, or a template.
 * @param {unknown} task
 * @returns {{ src: unknown, tpl?: string }}
 */
function partsOf(task) {
  if (task == null) throw new TypeError(`a task cannot be ${task}`);
  const { src, tpl } = /** @type {{ src?: unknown, tpl?: string }} */ (task);
  return src !== undefined || tpl !== undefined ? { src: src ?? null, tpl } : { src: task };
}

/**
 * @param {unknown} task One that holds no stream or promise.
 * @returns {string[] | null} Null for one that is left to `formatTask`.
 */
function valuesOf(task) {
  const { src, tpl } = partsOf(task);
  const values = src === null && tpl === '' ? [''] : [src].flat(Infinity);
  return !tpl && values.every((value) => typeof value === 'string') ? values : null;
}

/** @param {Iterable<[string, unknown]>} tasks */
const namedValues = (tasks) => Object.fromEntries(Array.from(tasks, ([name, task]) => [name, valuesOf(task)]));

/**
 * The items of a task that has a template. One that has none, and yet comes here, is wrong.
 * @param {unknown} task
 * @param {string} [pagePath] For `%f` and `%e`.
 * @returns {string[]}
 */
function formatTask(task, pagePath = '') {
  const { src, tpl } = partsOf(task);
  if (!tpl) {
    const wrong = [src].flat(Infinity).find((value) => typeof value !== 'string');
    throw new TypeError(`a task without "tpl" takes strings, not ${format('%O', wrong)}`);
  }
  const { name, ext } = path.parse(pagePath);
  /** @param {string} percent How a percent sign in the page's name is written. */
  const filled = (percent) => tpl.replace(/%[fe]/g, (code) => (code === '%f' ? name : ext).replaceAll('%', percent));
  if (src === null) return [filled('%')];
  return [src].flat().map((element) => format(filled('%%'), ...[element].flat()));
}

module.exports = { formatTask, namedValues, partsOf };
