'use strict';
// A clock that stands still until it is moved. The driver's own lets the browser paint between two timers, and whether
// an event of scrolling then comes before or after the second one depends on how busy the machine is.

/** @typedef {{ advance: (milliseconds: number) => Promise<boolean> }} Clock It says whether a timer has run. */

/**
 * Runs before a page's own scripts.
 * @param {number} start
 * @returns {Clock}
 */
function installClock(start) {
  const FRAME_MS = 16;
  /** A timer's promises get this many turns before the next timer. */
  const PROMISE_TURNS = 24;
  const MOST_TIMERS = 20_000;
  /** @type {Map<number, { due: number, period?: number, call: () => unknown }>} In the order in which they were set. */
  const timers = new Map();
  const [report, evaluate] = [reportError, window.eval];
  let [elapsed, lastId, isRunning] = [0, 0, false];

  /** @type {(call: () => unknown, delay: number, repeats?: boolean) => number} */
  function set(call, delay, repeats) {
    // A timer that sets itself again and again must not hold up the clock.
    const wait = Math.max(delay, isRunning ? 1 : 0);
    timers.set((lastId += 1), { call, due: elapsed + wait, period: repeats ? Math.max(delay, 4) : undefined });
    return lastId;
  }

  /** @type {(repeats: boolean) => (work: any, delay?: number, ...args: unknown[]) => number} */
  const setter =
    (repeats) =>
    (work, delay = 0, ...args) =>
      set(() => (typeof work === 'function' ? work.apply(window, args) : evaluate(`${work}`)), delay | 0, repeats);
  /** @param {number} id */
  const clear = (id) => void timers.delete(Number(id));
  const now = () => start + elapsed;

  Object.assign(window, {
    setTimeout: setter(false),
    setInterval: setter(true),
    requestAnimationFrame: (/** @type {Function} */ work) => set(() => work(elapsed), FRAME_MS - (elapsed % FRAME_MS)),
    requestIdleCallback: (/** @type {Function} */ work) =>
      set(() => work({ didTimeout: false, timeRemaining: () => 0 }), 3 * FRAME_MS),
    clearTimeout: clear,
    clearInterval: clear,
    cancelAnimationFrame: clear,
    cancelIdleCallback: clear,
    Date: new Proxy(Object.assign(Date, { now }), {
      construct: (RealDate, args, maker) => Reflect.construct(RealDate, args.length > 0 ? args : [now()], maker),
      apply: (RealDate) => new RealDate(now()).toString(),
    }),
  });
  Date.prototype.constructor = Date;
  performance.now = () => elapsed;
  // Scripts compare it with `performance.now()`.
  const stamps = new WeakMap();
  Object.defineProperty(Event.prototype, 'timeStamp', {
    get() {
      return stamps.get(this) ?? (stamps.set(this, elapsed), elapsed);
    },
  });

  return {
    async advance(milliseconds) {
      const end = elapsed + milliseconds;
      isRunning = true;
      let count = 0;
      for (; count < MOST_TIMERS; count += 1) {
        let [id, first] = [0, { due: end + 1 }];
        for (const [other, timer] of timers) if (timer.due < first.due) [id, first] = [other, timer];
        const timer = timers.get(id);
        if (!timer) break;
        elapsed = Math.max(elapsed, timer.due);
        if (timer.period) timer.due = elapsed + timer.period;
        else timers.delete(id);
        try {
          timer.call();
        } catch (error) {
          report(error);
        }
        for (let turn = 0; turn < PROMISE_TURNS; turn += 1) await undefined;
      }
      [elapsed, isRunning] = [end, false];
      return count > 0;
    },
  };
}

exports.installClock = installClock;
