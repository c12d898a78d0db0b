'use strict';
// Runs before a page's own scripts. It makes the page repeat itself, and notes what the page does.
const { installClock } = require('./clock.js');

const START = Date.UTC(2024, 4, 6, 10);

/**
 * @typedef {object} Probe
 * @property {WeakMap<EventTarget, Map<string, unknown[]>>} listeners By the type of their event.
 * @property {WeakMap<Element, import('./controls.js').Kinds>} kinds As each control was when it was first seen.
 * @property {WeakMap<Element, string>} marks What each element's attributes were at the last look.
 * @property {string[]} queries What scripts have asked `matchMedia`.
 * @property {string[]} outcomes The dialogs, windows and navigations that were held back.
 * @property {Promise<ServiceWorkerRegistration | undefined>[]} registrations
 * @property {() => Promise<void>} nextFrame On the real clock.
 * @property {import('./clock.js').Clock} clock
 * @property {() => void} stay From now on, the page is not left and no form is sent.
 */

/**
 * @param {boolean} hasServiceWorkers
 * @param {() => import('./clock.js').Clock} makeClock It replaces the real timers.
 */
function installProbe(hasServiceWorkers, makeClock) {
  const [later, onFrame] = [setTimeout.bind(window), requestAnimationFrame.bind(window)];
  /** @type {Probe} */
  const own = {
    listeners: new WeakMap(),
    kinds: new WeakMap(),
    marks: new WeakMap(),
    queries: [],
    outcomes: [],
    registrations: [],
    // A frame that is out of sight is never painted.
    nextFrame: () => new Promise((done) => void [onFrame(() => later(done)), later(done, 1000)]),
    stay,
    clock: makeClock(),
  };
  Object.defineProperty(window, Symbol.for('groundup.verify'), { value: own });

  /** @type {(holder: any, name: string, apply: (original: Function, self: any, args: any[]) => unknown) => void} */
  function wrap(holder, name, apply) {
    if (holder?.[name]) holder[name] = new Proxy(holder[name], { apply });
  }

  /** @param {unknown} url */
  const shown = (url) => `${url}`.replace(location.origin, '').replace(/^(blob|data):.*/s, '$1:');

  let seed = 1;
  Math.random = () => (seed = (seed * 16807) % 2147483647) / 2147483647;

  wrap(EventTarget.prototype, 'addEventListener', (add, target, args) => {
    const holder = target ?? window;
    const byType = own.listeners.get(holder) ?? new Map();
    if (holder instanceof Node || holder === window)
      own.listeners.set(holder, byType.set(args[0], [...(byType.get(args[0]) ?? []), args[1]]));
    if (own.kinds.get(holder)?.length === 0) own.kinds.delete(holder);
    return Reflect.apply(add, target, args);
  });
  wrap(window, 'matchMedia', (match, self, args) => {
    own.queries.push(`${args[0]}`);
    return Reflect.apply(match, self, args);
  });
  wrap(window.ServiceWorkerContainer?.prototype, 'register', (register, self, args) => {
    own.registrations.push(hasServiceWorkers ? Reflect.apply(register, self, args) : Promise.resolve());
    return own.registrations.at(-1);
  });
  for (const [name, answer] of Object.entries({ alert: undefined, confirm: true, prompt: 'yes', print: undefined }))
    wrap(window, name, (_, __, [text = '']) => (own.outcomes.push(`${name}(${text})`), answer));
  wrap(window, 'open', (_, __, [url = '']) => (own.outcomes.push(`opens ${shown(url)}`), null));

  function stay() {
    const { navigation, NavigateEvent } = /** @type {any} */ (window);
    const takenOver = new WeakSet();
    wrap(NavigateEvent?.prototype, 'intercept', (intercept, event, args) =>
      Reflect.apply(intercept, (takenOver.add(event), event), args),
    );
    navigation?.addEventListener('navigate', (/** @type {any} */ event) => {
      if (event.destination.sameDocument || takenOver.has(event) || event.defaultPrevented) return;
      const fields = event.formData ? ` with ${new URLSearchParams(event.formData)}` : '';
      own.outcomes.push(`goes to ${shown(event.destination.url)}${fields}`);
      event.preventDefault();
    });
    // A step back to another document cannot be cancelled.
    for (const name of ['back', 'go'])
      wrap(history, name, (go, self, args) => (navigation?.canGoBack ? Reflect.apply(go, self, args) : undefined));

    /** @param {Event} event A new window would escape the listener above. */
    function aimAtThisWindow(event) {
      const starter = /** @type {Element[]} */ (event.composedPath()).find((node) => node.matches?.('a, area, form'));
      const target = starter?.getAttribute('target') ?? document.querySelector('base[target]')?.getAttribute('target');
      if (target && !Reflect.get(window, target)) starter?.setAttribute('target', '_self');
    }
    for (const type of ['click', 'submit']) addEventListener(type, aimAtThisWindow, true);
  }
}

/** @param {boolean} hasServiceWorkers Whether the page may register one. */
const probeScript = (hasServiceWorkers) => `(${installProbe})(${hasServiceWorkers}, () => (${installClock})(${START}))`;

exports.probeScript = probeScript;
