'use strict';
const fs = require('node:fs');
const path = require('node:path');
const { Writable } = require('node:stream');
const { blocksIn } = require('./page.js');

/**
 * It appends at once, so that the lines of several pages keep their order and a failure is thrown to the caller.
 * @param {string} file
 */
function appenderTo(file) {
  return new Writable({
    write(chunk, _, done) {
      fs.mkdirSync(path.dirname(file), { recursive: true });
      fs.appendFileSync(file, chunk);
      done();
    },
  });
}

/** The `parser` of a processor, which also keeps the `list` file. */
class Parser {
  /** @param {{ commentMarker: string, list?: string | null }} options */
  constructor(options) {
    this.options = options;
    /** Ends with each page, and is replaced for the next. */
    this.listFile = options.list ? appenderTo(options.list) : null;
  }

  /**
   * @param {string} html
   * @param {string} [file]
   */
  getBlocks(html, file) {
    return blocksIn(html, this.options.commentMarker, file);
  }

  /**
   * @param {string[]} urls
   * @param {string} [file]
   */
  list(urls, file = '') {
    if (!this.options.list) return;
    if (!this.listFile?.writable || this.listFile.writableLength > 0) this.listFile = appenderTo(this.options.list);
    this.listFile.end(urls.map((url) => `${file}:${url}\n`).join(''));
  }
}

exports.Parser = Parser;
