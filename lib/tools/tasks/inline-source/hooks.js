'use strict';
// A call with hooks: builds the context, and takes each source through its stack.
const { drive, driveSync } = require('../../../native/twins.js');
const { Expansion } = require('../../common/limits.js');
const { Page } = require('./page.js');
const { createSource } = require('./source.js');
const { STEPS } = require('./steps.js');
const { isSwallowed, warn } = require('./supply.js');
const { Turns } = require('./turns.js');

/**
 * @template R
 * @typedef {import('../../../native/twins.js').Steps<R>} Steps
 */
/**
 * @typedef {import('../../../../types/inline-source').Source} Source
 * @typedef {import('../../../../types/inline-source').Context} Context
 * @typedef {import('../../../../types/inline-source').Handler} Handler
 * @typedef {import('../../../native/jobs').FoundSource} Found
 *
 * @typedef {object} Task What the built-in steps know of a source, beyond its public fields.
 * @property {import('./run.js').Host} host
 * @property {import('../../../native/jobs').InlineSourceSettings} settings
 * @property {Page} page
 * @property {Expansion} expansion
 * @property {Found} [found] A source that a hook has made has none.
 * @property {import('../../../native/jobs').WrittenTag} [written]
 * @property {boolean} [isEmptyFile]
 * @property {boolean} [takesBody]
 *
 * @typedef {<R>(work: Steps<R>, isSlow: boolean) => Steps<R>} Pace How a source waits. Hooks, downloads and
 *   compressing are slow.
 * @typedef {(source: Source, context: Context, task: Task, pace: Pace) => Steps<void> | void} Step
 */

/** @type {Pace} A hook that calls a step finds the quick work done, even if it does not wait. */
function* withinHook(work, isSlow) {
  return isSlow ? yield* work : driveSync(work);
}

/**
 * `context.re` is for hooks to use. The core's scanner is what finds the tags.
 * @param {string} marker
 */
function tagPattern(marker) {
  const word = marker.replace(/\W/g, '\\$&');
  const start = marker ? `([a-z][\\w-]*)(?=[^>]*\\s${word}[\\s=/>])` : '(script|link|img|object)\\b';
  return new RegExp(`<${start}[^>]*>(?:\\s*</\\1\\s*>)?`, 'gi');
}

/** @type {(result: unknown) => Steps<void>} */
function* settle(result) {
  yield result;
}

/**
 * @param {Source[]} sources
 * @param {(source: Source, pace: Pace) => Steps<void>} run
 */
async function sideBySide(sources, run) {
  const turns = new Turns();
  /** @type {Pace} */
  function* pace(work, isSlow) {
    return isSlow ? yield turns.standAside(drive(work)) : yield* work;
  }
  const runInTurn = async (/** @type {Source} */ source) => {
    await turns.take();
    await drive(run(source, pace)).finally(() => turns.end());
  };
  await Promise.all(sources.map(runInTurn)).finally(() => turns.drain());
}

/**
 * @param {{ text: string, sources: Found[] }} scanned
 * @param {import('./run.js').Choices} choices Each is copied onto the context, known or not.
 * @param {Task['settings']} settings
 * @param {Task['host']} host
 * @returns {Steps<string>}
 */
function* runHooks(scanned, choices, settings, host) {
  const page = new Page(scanned.text, scanned.sources, settings);
  const shared = { host, settings, page, expansion: new Expansion() };
  /** @type {Map<Source, Task>} */
  const tasks = new Map();
  const taskOf = (/** @type {Source} */ source) => tasks.get(source) ?? { ...shared };

  /** @type {Map<Handler, Step>} */
  const builtIns = new Map();
  // Hooks can call what they find in the stack, so each step is there as an ordinary handler.
  const [load, ...finishers] = Object.entries(STEPS).map(([name, step]) => {
    /** @type {Handler} */
    const handler = (source, context) => {
      const steps = step(source, context, taskOf(source), withinHook);
      return steps ? drive(steps) : undefined;
    };
    builtIns.set(Object.defineProperty(handler, 'name', { value: name }), step);
    return handler;
  });

  /** @type {Context} */
  const context = {
    re: tagPattern(settings.marker),
    stack: [...(choices.preHandlers ?? []), load, ...(choices.handlers ?? []), ...finishers],
    ...choices,
    sources: [],
    get html() {
      return page.html;
    },
    set html(changed) {
      page.html = changed;
    },
  };
  for (const found of scanned.sources) {
    const source = createSource(found, context);
    tasks.set(source, { ...shared, found, written: found.source.written });
    context.sources.push(source);
  }

  /** @type {(source: Source, pace: Pace) => Steps<void>} */
  function* runStack(source, pace) {
    for (const handler of source.stack) {
      try {
        const step = builtIns.get(handler);
        if (step) yield* step(source, context, taskOf(source), pace) ?? [];
        else yield* pace(settle(handler(source, context)), true);
      } catch (/** @type {any} */ error) {
        if (!isSwallowed(error, context, host)) throw error;
        warn(error);
        Object.assign(source, { content: '', errored: true });
      }
    }
  }
  const sources = [...tasks.keys()];
  if (host.isSync) for (const source of sources) yield* runStack(source, (work) => work);
  else yield sideBySide(sources, runStack);
  return page.html;
}

exports.runHooks = runHooks;
