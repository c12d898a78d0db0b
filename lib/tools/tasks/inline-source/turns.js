'use strict';

/**
 * Lets the sources of a page go on one at a time, in the order in which they became ready. So hooks are called in the
 * same order however long each file takes to read.
 */
class Turns {
  /** Settles when the last turn that was asked for has ended. */
  #last = Promise.resolve();
  #end = () => {};

  async take() {
    const previous = this.#last;
    let end = this.#end;
    this.#last = new Promise((resolve) => (end = resolve));
    await previous;
    this.#end = end;
  }

  end() {
    this.#end();
  }

  /**
   * Lets the others go on until `pending` has settled.
   * @template R
   * @param {Promise<R>} pending
   */
  async standAside(pending) {
    this.end();
    try {
      return await pending;
    } finally {
      await this.take();
    }
  }

  /** Waits until no source is ready. */
  async drain() {
    for (let awaited; awaited !== this.#last;) await (awaited = this.#last);
  }
}

exports.Turns = Turns;
