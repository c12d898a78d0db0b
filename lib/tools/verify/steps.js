'use strict';
// What a visitor does, and the words for it.

/**
 * @typedef {import('./in-page/controls.js').Control} Control
 * @typedef {{ verb: 'open', page: string } | { verb: 'install' | 'disconnect' | 'scroll' } |
 *   { verb: 'press', key: string } | { verb: Control['use'], control: Control, text?: string }} Step
 */

/** @type {Record<string, string>} What each type of field accepts, key by key. */
const ENTRIES = {
  email: 'a@b.test',
  url: 'http://a.test',
  number: '42',
  tel: '5550100',
  date: '01022024',
  month: '01',
  week: '01',
  time: '1030a',
  'datetime-local': '01022024',
};

/**
 * @param {Control} control
 * @param {string} word For a field that takes any text.
 * @returns {Step[]}
 */
function stepsFor(control, word) {
  if (control.use !== 'type') return [{ verb: control.use, control }];
  return [
    { verb: 'type', control, text: Object.hasOwn(ENTRIES, control.fieldType) ? ENTRIES[control.fieldType] : word },
    { verb: 'press', key: 'Enter' },
  ];
}

/** @param {Control} control */
const nameOf = ({ label, nth, caption }) =>
  [label, nth > 0 && `(number ${nth + 1})`, caption && JSON.stringify(caption)].filter(Boolean).join(' ');

/** @param {Step} step */
function inWords(step) {
  switch (step.verb) {
    case 'open':
      return `open ${step.page}`;
    case 'install':
      return 'wait for the service worker';
    case 'disconnect':
      return 'go offline';
    case 'scroll':
      return 'scroll to the end';
    case 'press':
      return `press ${step.key}`;
    case 'type':
      return `type "${step.text}" into ${nameOf(step.control)}`;
    case 'choose':
      return `choose another value in ${nameOf(step.control)}`;
    default:
      return `${step.verb} ${nameOf(step.control)}`;
  }
}

module.exports = { inWords, stepsFor };
