'use strict';
const { Readable } = require('node:stream');
const { decode } = require('../../native/text.js');
const { fileTransform } = require('./vinyl/transform.js');
const { drive } = require('../../native/twins.js');
const { replaceNamedBlocks } = require('../../tools/tasks/html-replace/page.js');
const { bytesOf, resolveTasks } = require('../../tools/tasks/html-replace/tasks.js');

/**
 * Streaming contents are read whole, as a block may span any chunks, and go on as a stream.
 * @param {string} plugin
 * @param {Record<string, unknown> | null | undefined} tasks
 * @param {Omit<import('../../tools/tasks/html-replace/page.js').Settings, 'cwd'>} settings
 * @param {(file: { path: string, contents: Buffer }) => boolean} accepts Other files pass through.
 */
function replacingStream(plugin, tasks, settings, accepts) {
  const resolving = drive(resolveTasks(tasks));
  // The first file reports the failure.
  resolving.catch(() => {});

  /** @param {import('vinyl')} file */
  async function replace(file) {
    let contents = /** @type {Buffer} */ (await bytesOf(file));
    const resolved = await resolving;
    if (accepts({ path: file.path, contents })) {
      const { text, encode } = decode(contents, 'html');
      const replaced = await drive(
        replaceNamedBlocks(text, resolved, { ...settings, filename: file.path, cwd: file.cwd }),
      );
      if (replaced !== text) contents = encode(replaced);
    }
    file.contents = file.isStream() ? Readable.from([contents], { objectMode: false }) : contents;
    return file;
  }

  /** @param {unknown} error */
  function failUnwrapped(error) {
    // Listeners know a wrong task by its class, which a PluginError would hide.
    if (!(error instanceof TypeError)) throw error;
    stream.destroy(error);
    return [];
  }

  const stream = fileTransform(plugin, (file) => replace(file).catch(failUnwrapped), { streams: true });
  return stream;
}

exports.replacingStream = replacingStream;
