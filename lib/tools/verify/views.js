'use strict';
// The ways in which a page is opened.

/**
 * @typedef {import('./steps.js').Step} Step
 * @typedef {import('./in-page/conditions.js').Conditions} Conditions
 *
 * @typedef {object} Occasion What is known once a page has been opened in the first view.
 * @property {string} page
 * @property {[source: Conditions, target: Conditions]} conditions
 * @property {[source?: string, target?: string]} installers The page that registers each side's service worker.
 *
 * @typedef {object} View
 * @property {string} [words] The first of a finding's steps.
 * @property {import('./visit.js').ProfileOptions} profile
 * @property {string} scope A kind of control is tried once in each scope.
 * @property {(control: import('./steps.js').Control) => boolean} tries
 * @property {boolean} [hasServiceWorkers]
 * @property {(occasion: Occasion) => Step[] | false} start The steps up to the first look, if the view is worth one.
 */

const DESK = { viewport: { width: 1100, height: 800 } };
const PHONE_WIDTH = 390;

/** @type {(page: string) => Step} */
const open = (page) => ({ verb: 'open', page });

/** @type {(installer: string | undefined, ...steps: Step[]) => Step[] | false} */
const afterInstalling = (installer, ...steps) =>
  installer !== undefined && [open(installer), { verb: 'install' }, ...steps];

/** @type {Omit<View, 'scope' | 'start'>} */
const WITH_WORKERS = { profile: DESK, tries: ({ use }) => use !== 'hover', hasServiceWorkers: true };

/** @type {View} */
const FIRST_VIEW = { profile: DESK, scope: 'desk', tries: () => true, start: ({ page }) => [open(page)] };

/** @type {View[]} */
const FURTHER_VIEWS = [
  {
    words: `use a window ${PHONE_WIDTH} pixels wide`,
    profile: { viewport: { width: PHONE_WIDTH, height: 844 } },
    scope: 'phone',
    tries: ({ use, onlyLeaves }) => use !== 'hover' && !onlyLeaves,
    start: ({ page, conditions }) => conditions.some(({ mindsWidth }) => mindsWidth) && [open(page)],
  },
  {
    words: 'use the dark scheme',
    profile: { ...DESK, colorScheme: 'dark' },
    scope: 'dark',
    tries: ({ onlyLeaves }) => !onlyLeaves,
    start: ({ page, conditions }) => conditions.some(({ mindsScheme }) => mindsScheme) && [open(page)],
  },
  // A worker that only the target has, such as that of `offline`, must not spoil a second visit either.
  {
    ...WITH_WORKERS,
    scope: 'desk',
    start: ({ page, installers: [source, target] }) => afterInstalling(source ?? target, open(page)),
  },
  {
    ...WITH_WORKERS,
    scope: 'offline',
    start: ({ page, installers: [source] }) => afterInstalling(source, { verb: 'disconnect' }, open(page)),
  },
  // Some workers store a file only when it passes through them.
  {
    ...WITH_WORKERS,
    scope: 'offline',
    start: ({ page, installers: [source] }) => afterInstalling(source, open(page), { verb: 'disconnect' }, open(page)),
  },
];

module.exports = { FIRST_VIEW, FURTHER_VIEWS, open };
