'use strict';
// A watcher without a `cache` gets one of its own for `optimize`, so that no photo or font is encoded twice.
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');

const SIGNALS = /** @type {const} */ (['SIGINT', 'SIGTERM']);

class Store {
  /** @type {string | undefined} */
  #folder;

  get folder() {
    if (this.#folder) return this.#folder;
    process.on('exit', this.discard);
    for (const signal of SIGNALS) process.on(signal, this.#discardAndEnd);
    return (this.#folder = fs.mkdtempSync(path.join(os.tmpdir(), 'groundup-watch-')));
  }

  discard = () => {
    if (this.#folder) fs.rmSync(this.#folder, { recursive: true, force: true, maxRetries: 3 });
    this.#folder = undefined;
    process.off('exit', this.discard);
    for (const signal of SIGNALS) process.off(signal, this.#discardAndEnd);
  };

  /**
   * A listener keeps a signal from ending the process, so it is sent again unless another listens.
   * @param {NodeJS.Signals} signal
   */
  #discardAndEnd = (signal) => {
    this.discard();
    if (process.listenerCount(signal) === 0) process.kill(process.pid, signal);
  };
}

exports.Store = Store;
