'use strict';
const { Watcher } = require('../tools/watch/watcher.js');

/**
 * The promise has the watcher's `on` and `close`, so that a listener can hear of the first build too.
 * @param {any} [input] Options, an application map, or the path of one.
 */
function watch(input = {}) {
  const watcher = new Watcher({ load: () => input });
  const started = Object.assign(watcher.start(), {
    /** @type {(event: string, listener: (value: any) => void) => unknown} */
    on(event, listener) {
      watcher.on(event, listener);
      return started;
    },
    close: () => watcher.close(),
  });
  return started;
}

exports.watch = watch;
