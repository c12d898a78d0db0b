'use strict';
const { nearest } = require('./validate.js');
const { GroundupError } = require('../../native/errors.js');

/**
 * A flag without `value` is a switch, and `--no-NAME` turns it off.
 * @typedef {object} Flag
 * @property {string} help
 * @property {string} [short]
 * @property {string} [value] What the help calls its value.
 * @property {RegExp} [optional] The values that a switch may also take.
 * @property {boolean} [repeats]
 * @property {string} [heading] That of its group in the help. Without one, it stays with the flag before it.
 */

const COLUMNS = 80;

/** @param {string} message */
const usageError = (message) =>
  new GroundupError({ code: 'usage', message, hint: 'Run "groundup --help" for the usage.' });

/** @param {string} name */
const camelCase = (name) => name.replace(/-(.)/g, (_, letter) => letter.toUpperCase());

/**
 * @param {string} written The flag up to any `=`.
 * @param {Record<string, Flag>} flags
 */
function identify(written, flags) {
  const names = Object.keys(flags);
  const name = names.find((known) => written === `--${known}` || written === `-${flags[known].short}`);
  const negated = names.find((known) => written === `--no-${known}` && !flags[known].value);
  const found = name ?? negated;
  if (!found)
    throw usageError(`unknown flag ${written}. Did you mean --${nearest(written.replace(/^-+/, ''), names)}?`);
  return { name: found, isNegated: !name };
}

/**
 * `node:util`'s parser cannot take an optional value, as in `--minify` and `--minify max`.
 * @param {string[]} args
 * @param {Record<string, Flag>} flags
 */
function parseFlags(args, flags) {
  /** @type {Record<string, any>} */
  const values = {};
  const operands = [];
  const rest = [...args];
  for (let arg = rest.shift(); arg !== undefined; arg = rest.shift()) {
    if (arg === '--') operands.push(...rest.splice(0));
    else if (!arg.startsWith('-') || arg === '-') operands.push(arg);
    else {
      const [written, ...attached] = arg.split('=');
      const { name, isNegated } = identify(written, flags);
      const { value: needsValue, optional, repeats } = flags[name];
      const takesNext = needsValue ? !rest[0]?.startsWith('--') : !isNegated && optional?.test(rest[0] ?? '');
      const text = attached.length ? attached.join('=') : takesNext ? rest.shift() : undefined;
      if (needsValue && !text) throw usageError(`${written} needs a value`);
      const isSwitched = !needsValue && (text === undefined || text === 'true' || text === 'false');
      if (!needsValue && !isSwitched && !optional?.test(text ?? '')) throw usageError(`${written} cannot be "${text}"`);
      const value = isSwitched ? !isNegated && text !== 'false' : text;
      values[camelCase(name)] = repeats ? [...(values[camelCase(name)] ?? []), value] : value;
    }
  }
  return { operands, values };
}

/**
 * Breaks a text into lines that fit a small terminal.
 * @param {string} text
 * @param {number} [indent] The column at which it starts, and each further line too.
 */
function wrapped(text, indent = 0) {
  const lines = text.match(new RegExp(`\\S(.{0,${COLUMNS - indent - 2}}\\S)?(?= |$)|\\S+`, 'g')) ?? [];
  return lines.join(`\n${' '.repeat(indent)}`);
}

/** @param {Record<string, Flag>} flags */
function describeFlags(flags) {
  const rows = Object.entries(flags).map(([name, { short, value, help, heading }]) => {
    return { left: `${short ? `-${short}, ` : '    '}--${name}${value ? ` ${value}` : ''}`, help, heading };
  });
  const width = Math.max(...rows.map(({ left }) => left.length));
  /** @type {string | undefined} */
  let current;
  const lines = rows.flatMap(({ left, help, heading = current }) => {
    const above = heading === current ? [] : ['', `${(current = heading)}:`];
    return [...above, `  ${left.padEnd(width)}  ${wrapped(help, width + 4)}`];
  });
  return lines.join('\n').replace(/^\n/, '');
}

module.exports = { camelCase, describeFlags, parseFlags, usageError, wrapped };
