'use strict';
const { Watcher } = require('../tools/watch/watcher.js');

/**
 * The promise has the watcher's `on` and `close`, so that a listener can hear of the first build too.
 * @param {Parameters<typeof import('../../index').watch>[0]} [input] Options, an application map, or the path of one.
 */
function watch(input = {}) {
  const watcher = new Watcher({ load: () => input });
  /** @type {ReturnType<typeof import('../../index').watch>} */
  const started = Object.assign(watcher.start(), {
    /** @type {(event: string, listener: (value: any) => void) => typeof started} */
    on(event, listener) {
      watcher.on(event, listener);
      return started;
    },
    close: () => watcher.close(),
  });
  return started;
}

exports.watch = watch;
