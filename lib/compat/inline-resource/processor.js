'use strict';
const path = require('node:path');
const { toDataUrl } = require('../../native/media.js');
const { isLocal, pathOf, splitUrl } = require('../../tools/common/urls.js');
const { driveSync } = require('../../native/twins.js');
const { kindOf } = require('./registry.js');
const { rebaseSheet } = require('./sheet.js');
const { matching, normalize } = require('./sources.js');

/**
 * @typedef {import('../../../types/compat/inline-resource').Body} Body
 * @typedef {import('../../../types/compat/inline-resource').File} File
 * @typedef {import('../../../types/compat/inline-resource').Processor['option']} Option
 *
 * @typedef {object} Run
 * @property {Option} option Those of the call, without any overrides.
 * @property {import('./sources.js').Sources} sources
 * @property {import('../../tools/common/limits.js').Expansion} expansion
 */

/** Runs the passes over one file, and is `this` in each of them. */
class Processor {
  #run;
  /** @type {((file: File, compressOption: unknown) => string) | undefined} */
  compress;

  /**
   * @param {string} type
   * @param {File} file
   * @param {Option} option
   * @param {Run} run
   */
  constructor(type, file, option, run) {
    this.type = type;
    this.file = file;
    this.option = option;
    this.#run = run;
  }

  /**
   * Changes `file.data`, and returns the file if any pass applies to it.
   * @param {File} file
   * @param {Option} option
   * @param {Run} run
   */
  static process(file, option, run) {
    const kind = kindOf(file, option);
    if (!kind) return undefined;
    const processor = Object.assign(new Processor(kind.type, file, option, run), kind.methods);
    if (kind.isText(processor)) run.sources.decode(file, kind.type);
    const tasks = [...kind.tasks(processor), ...kind.added].flatMap((item) => {
      if (typeof item === 'function') return item;
      const { enable = true, task } = item;
      return (typeof enable === 'function' ? enable.call(processor) : enable) ? task : [];
    });
    if (tasks.length === 0) return undefined;
    for (const task of tasks) file.data = task.call(processor, file);
    processor.#compressIfAsked();
    return file;
  }

  #compressIfAsked() {
    const { file, option } = this;
    const setting = option[this.type]?.compress;
    if (!setting || !this.compress || file.disableCompress || file.compressed) return;
    if (matching([file.path], option.ignoreCompressFiles ?? []).length > 0) return;
    file.compressed = true;
    file.data = this.compress(file, setting);
  }

  /** @param {Body} file */
  toDataURI(file) {
    const bytes = typeof file.data === 'string' ? Buffer.from(file.data) : file.data;
    return driveSync(toDataUrl(bytes, { filename: file.path, base64: true }));
  }

  /**
   * @param {Body} file
   * @param {Pick<File, 'path'>} intoFile
   */
  rebaseCSS(file, intoFile) {
    return driveSync(rebaseSheet(String(file.data), file.path, intoFile.path, this.option));
  }

  /**
   * @param {string} name
   * @param {string | null} [dir]
   */
  getRelativePath(name, dir) {
    return normalize(path.join(dir || path.dirname((this.file.owner ?? this.file).path), name));
  }

  /**
   * @param {string | Body | null | undefined} target
   * @param {import('../../../types/compat/inline-resource').Options} [overrides]
   * @returns {File | undefined}
   */
  getInlineResult(target, overrides) {
    const run = this.#run;
    const option = { ...run.option, ...overrides };
    if (target && typeof target === 'object') return Processor.process(/** @type {File} */ (target), option, run);
    const name = target?.trim() && this.#locate(target.trim(), option);
    const file = name && run.sources.read(name);
    if (!file) return undefined;
    const result = Processor.process(file, option, { ...run, expansion: run.expansion.enter(file.fullPath) });
    if (result) run.expansion.grow(String(result.data));
    return result;
  }

  /**
   * The path of the file that `written` asks for, if it asks for one.
   * @param {string} written
   * @param {Option} option
   */
  #locate(written, option) {
    const resolver = option.inlinePathResolver || option.inlinePathGetter;
    const answer = typeof resolver === 'function' ? resolver.call(this, written, this.file) : written;
    const { path: url, dir } = typeof answer === 'object' && answer ? answer : { path: answer, dir: undefined };
    if (!url || !isLocal(url)) return undefined;
    const marker = new URLSearchParams(splitUrl(url).query).get(option.inlineParamName);
    return marker === null && !option.inlineAll ? undefined : this.getRelativePath(pathOf(url), dir || marker);
  }
}

exports.Processor = Processor;
