'use strict';
// One target of the Grunt task `dom_munger`.
const { isFile, readText, writeAtomically } = require('../../tools/common/files.js');
const { driveSync } = require('../../native/twins.js');
const { runCallback } = require('./callback.js');
const { REQUIRED, problemWith, toEntry, writtenEntries } = require('../../tools/tasks/edit-html/entries.js');
const { editPage } = require('../../tools/tasks/edit-html/page.js');

/**
 * @typedef {import('../../tools/tasks/edit-html/entries.js').Entry} Entry
 * @typedef {object} Target
 * @property {Entry[]} entries
 * @property {Parameters<typeof runCallback>[1]} [callback]
 * @property {Map<string, string[]>} found What its sources have given to `read` so far.
 */

/** @type {Record<Entry['kind'], (entry: Entry) => string>} */
const LOG_LINES = {
  read: ({ selector, attribute, writeto }) => `Wrote ${selector}.${attribute} to dom_munger.data.${writeto}`,
  remove: ({ selector }) => `Removed ${selector}`,
  update: ({ attribute, content }) => `Updated ${attribute} to ${content}`,
  prefix: ({ attribute, content }) => `Prefixed ${attribute} with ${content}`,
  suffix: ({ attribute, content }) => `Suffixed ${attribute} with ${content}`,
  append: ({ selector }) => `Appended to ${selector}`,
  prepend: ({ selector }) => `Prepended to ${selector}`,
  text: ({ selector }) => `Applied text to ${selector}`,
};

/**
 * An invalid entry is logged and left out. A falsy option is off.
 * @param {IGrunt} grunt
 * @param {Record<string, unknown>} options
 */
function usableEntries(grunt, options) {
  return writtenEntries(Object.fromEntries(Object.entries(options).filter(([, value]) => value))).flatMap((written) => {
    const problem = problemWith(written);
    if (!problem) return toEntry(written);
    const { kind } = written;
    const fields = new Intl.ListFormat('en').format(Object.keys(REQUIRED[kind])).replace(' and ', ' and/or ');
    grunt.log.error(`${kind[0].toUpperCase()}${kind.slice(1)} config missing ${fields} options: ${problem}`);
    return [];
  });
}

/**
 * @param {IGrunt} grunt
 * @param {Target} target
 * @param {string} source
 * @param {string} destination
 */
function runFile(grunt, { entries, callback, found }, source, destination) {
  grunt.log.subhead(`Processing ${source}`);
  const { text, encode } = readText(source, 'html');
  const { html, data } = driveSync(editPage(text, entries, source));
  for (const [name, values] of Object.entries(data)) {
    found.set(name, [...(found.get(name) ?? []), ...values]);
    // Grunt's types lack the path as an array, in which a name may have dots.
    grunt.config.set(/** @type {any} */ (['dom_munger', 'data', name]), found.get(name));
  }
  for (const entry of entries) grunt.log.writeln(LOG_LINES[entry.kind](entry));
  if (!callback && entries.every(({ kind }) => kind === 'read')) return;
  const result = callback ? runCallback(html, callback, source) : html;
  if (result === undefined) return;
  if (grunt.option('no-write')) return void grunt.log.writeln(`File ${destination} is not written (--no-write).`);
  writeAtomically(destination, encode(result));
  grunt.log.writeln(`File ${destination} created/updated.`);
}

/**
 * @param {IGrunt} grunt
 * @param {grunt.task.IMultiTask<unknown>} task
 * @returns {boolean} False fails the task.
 */
function runTarget(grunt, task) {
  if (task.files.some(({ src = [], dest }) => dest && src.length > 1)) {
    grunt.log.error('Dest cannot be specified with multiple src files.');
    return false;
  }
  const options = /** @type {Record<string, any>} */ (task.options({}));
  const target = { entries: usableEntries(grunt, options), callback: options.callback, found: new Map() };
  for (const { src = [], dest } of task.files) {
    for (const source of src.filter((name) => !grunt.file.isDir(name))) {
      try {
        if (isFile(source)) runFile(grunt, target, source, dest || source);
        else grunt.log.warn(`Source file "${source}" not found.`);
      } catch (/** @type {any} */ error) {
        grunt.fail.warn(`Cannot edit ${source}: ${error?.message ?? error}`);
      }
    }
  }
  return true;
}

exports.runTarget = runTarget;
