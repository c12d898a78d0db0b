'use strict';
// The flags that the table of options gives a command, and the options that their values stand for.
const { camelCase, usageError } = require('../tools/common/flags.js');
const { GROUPS, OPTIONS } = require('../tools/options/table.js');

/**
 * @typedef {import('../tools/common/flags.js').Flag} Flag
 * @typedef {import('../tools/options/table.js').Command} Command
 * @typedef {import('../tools/options/table.js').Option} Option
 */

/**
 * @callback Reader
 * @param {any[]} given The values of the option's flags, of which at least one is there.
 * @param {any} configured What the config file has for the option.
 * @param {Record<string, Flag>} flags
 * @returns {unknown}
 */

/**
 * @param {(pair: string) => number} findSign The `=` that parts a name from its value.
 * @returns {Reader}
 */
function pairsReader(findSign) {
  return ([pairs], configured, flags) => {
    const [[flag, { value }]] = Object.entries(flags);
    const entries = pairs.map((/** @type {string} */ pair) => {
      const at = findSign(pair);
      if (at < 1) throw usageError(`--${flag} takes ${value}, not "${pair}"`);
      return [pair.slice(0, at), pair.slice(at + 1)];
    });
    return { ...configured, ...Object.fromEntries(entries) };
  };
}

/** @type {Record<NonNullable<Option['reads']>, Reader>} */
const READERS = {
  number: ([text]) => Number(text),
  // Turning it on keeps the settings that the config file has for it.
  switch: ([isOn], configured) => isOn && (configured || true),
  numberOrWord: ([text]) => (/^\d+$/.test(text) ? Number(text) : text),
  file([file]) {
    return () => require('./config.js').loadConfig(file);
  },
  // A text may hold a `=`, and so may the URL before a folder.
  namedTexts: pairsReader((pair) => pair.indexOf('=')),
  namedFolders: pairsReader((pair) => pair.lastIndexOf('=')),
  levels([whole, html, css, js], configured) {
    if ((html ?? css ?? js) === undefined) return whole;
    const level = whole ?? configured;
    const general = typeof level === 'object' ? level : { html: level, css: level, js: level };
    return { html: html ?? general.html, css: css ?? general.css, js: js ?? general.js };
  },
  choices([whole, ...switches], configured) {
    const { PARTS, chosenParts } = require('../tools/options/optimize.js');
    const general = whole === undefined ? configured : whole && (configured || true);
    const chosen = chosenParts(general);
    const isOn = PARTS.map((part, index) => switches[index] ?? chosen.includes(part));
    // A part that is on keeps the settings that the config file has for it.
    const parts = PARTS.map((part, index) => [part, isOn[index] && (configured?.[part] || true)]);
    return switches.every((one) => one === undefined) ? general : { ...configured, ...Object.fromEntries(parts) };
  },
  parts([whole, ...texts], configured, flags) {
    const [, ...names] = Object.keys(flags);
    const parts = names.map((name, index) => [camelCase(name), texts[index]]).filter(([, text]) => text);
    return parts.length > 0 ? { ...configured, ...Object.fromEntries(parts) } : whole;
  },
};

/** @param {Command} command */
const optionsWithFlags = (command) => OPTIONS.filter(({ commands }) => commands?.includes(command));

/**
 * In the order of the command's help.
 * @param {Command} command
 * @returns {Record<string, Flag>}
 */
function flagsOf(command) {
  const options = optionsWithFlags(command);
  /** @type {Record<string, Flag>} */
  const listed = {};
  for (const [group, heading] of Object.entries(GROUPS)) {
    for (const option of options.filter((one) => one.group === group)) {
      for (const [name, flag] of Object.entries(option.flags ?? {}))
        listed[name] = { ...flag, heading, help: flag.help.replace('{default}', String(option.default)) };
    }
  }
  return listed;
}

/**
 * Lays the values of a command's flags over the options of a config file.
 * @param {Command} command
 * @param {Record<string, any>} values
 * @param {Record<string, any>} [configured]
 * @returns {Record<string, any>}
 */
function optionsFrom(command, values, configured = {}) {
  /** @type {Map<string, [name: string, value: unknown]>} */
  const meanings = new Map();
  for (const { name, flags = {}, reads } of optionsWithFlags(command)) {
    const keys = Object.keys(flags).map(camelCase);
    const given = keys.map((key) => values[key]);
    if (given.every((value) => value === undefined)) continue;
    const value = reads ? READERS[reads](given, configured[name], flags) : given[0];
    for (const key of keys) meanings.set(key, [name, value]);
  }
  // In the order of the flags, so that of two wrong values the first is refused.
  const entries = Object.keys(values).map((key) => meanings.get(key));
  return { ...configured, ...Object.fromEntries(entries.filter((entry) => entry !== undefined)) };
}

module.exports = { flagsOf, optionsFrom };
