'use strict';
// Files through a gulp plugin, without gulp.
const path = require('node:path');
const { vinyl } = require('./hosts.js');

/** `contents` is a string, a Buffer, a stream or null. */
function fileOf(contents, name = 'index.html', cwd = process.cwd()) {
  const fields = { cwd, base: cwd, path: path.resolve(cwd, name) };
  return new (vinyl())({ ...fields, contents: typeof contents === 'string' ? Buffer.from(contents) : contents });
}

/** Resolves to the files that come out, or rejects with the stream's error. */
function through(plugin, files) {
  return new Promise((resolve, reject) => {
    const results = [];
    plugin.on('data', (file) => results.push(file));
    plugin.on('error', reject).on('end', () => resolve(results));
    for (const file of files) plugin.write(file);
    plugin.end();
  });
}

const textThrough = async (plugin, ...file) => String((await through(plugin, [fileOf(...file)]))[0].contents);

module.exports = { fileOf, textThrough, through };
