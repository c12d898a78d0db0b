'use strict';
const { resolveData } = require('../../tools/common/data.js');
const { decode } = require('../../native/text.js');
const { fileTransform } = require('./vinyl/transform.js');
const { drive, driveSync } = require('../../native/twins.js');
const { Processor, render } = require('../../tools/tasks/process-html/processor.js');

/**
 * @param {string} plugin
 * @param {Omit<import('../../../index').ProcessHtmlOptions, 'filename'>} options
 * @param {{ isDropIn: boolean, accepts: (file: import('vinyl').BufferFile) => boolean, streams?: string }} traits
 */
function processingStream(plugin, options, { isDropIn, accepts, streams }) {
  const { data, ...rest } = options;
  const create = (/** @type {any} */ values) =>
    new Processor({ ...rest, data: values }, { isDropIn, hasReplace: true });
  const isDeferred = typeof data === 'function' || typeof data?.then === 'function';
  const ready = isDeferred ? drive(resolveData(data)).then(create) : create(data);
  // The first file reports the failure.
  if (ready instanceof Promise) ready.catch(() => {});

  /**
   * @param {import('vinyl').BufferFile} file
   * @returns {import('../../native/twins.js').Steps<import('vinyl')>}
   */
  function* processFile(file) {
    const processor = yield ready;
    if (!accepts(file)) return file;
    const { text, encode } = decode(file.contents, 'html');
    const html = yield* render(processor, text, file.path);
    if (html !== text) file.contents = encode(html);
    return file;
  }

  const isSynchronous = isDropIn && !isDeferred;
  return fileTransform(plugin, (file) => (isSynchronous ? driveSync : drive)(processFile(file)), { streams });
}

exports.processingStream = processingStream;
