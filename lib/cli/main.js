'use strict';
const { asGroundupError } = require('../native/errors.js');
const { nearest } = require('../tools/common/validate.js');
const { describeFlags, parseFlags, usageError, wrapped } = require('../tools/common/flags.js');
const { printFailure } = require('../tools/common/terminal.js');

/**
 * @typedef {object} Command
 * @property {string} usage
 * @property {string} summary
 * @property {Record<string, import('../tools/common/flags.js').Flag>} flags
 * @property {(operands: string[], values: Record<string, any>) => Promise<number | void>} run Gives the exit code, if that is not 0.
 * @property {(args: string[]) => Promise<number | void>} [runRaw] For a command that reads its own arguments.
 */

/** @type {Record<string, () => Command>} */
const commands = {
  build: () => require('./build.js'),
  watch: () => require('./watch.js'),
  serve: () => require('./serve.js'),
  check: () => require('./check.js'),
  verify: () => require('./verify.js'),
  compose: () => require('./compose.js'),
  recipe: () => require('./recipe.js'),
  'css-split': () => require('./css-split.js'),
  inline: () => require('./inline.js'),
};

/** @type {Record<string, import('../tools/common/flags.js').Flag>} */
const commonFlags = {
  json: { heading: 'General', help: 'Print the result, or the error, as JSON' },
  help: { short: 'h', help: 'Show this help' },
  version: { short: 'v', help: 'Show the version' },
};

const USAGE_CODES = new Set(['usage', 'unknown-option', 'invalid-option']);

const OVERVIEW = `Usage: groundup COMMAND [flags]

  build      Turn a folder of pages into the same site, smaller
  watch      Build, and then rebuild after each change
  serve      Watch, and show the site in a browser that keeps up
  check      Find missing files and broken code, and write nothing
  verify     Use the source and the built site in Chromium, and compare them
  inline     Make one file of a page and all that it loads
  compose    Put pages together from parts of other pages, and deploy them
  recipe     Build pages from an html-builder recipe
  css-split  Split a stylesheet into files that it then imports

Examples:
  groundup build src --out dist           Minify, and add hashes
  groundup build src --bundle --verify    Join files too, if no page changes
  groundup build src --report             See what each page weighs
  groundup serve src                      Work on a site
  groundup inline page.html -o one.html   Make a single file

"groundup COMMAND --help" lists a command's flags, and --version the version.`;

/** @param {Command} command */
function helpFor({ usage, summary, flags }) {
  return `Usage: groundup ${usage}\n\n${wrapped(summary)}\n\n${describeFlags({ ...flags, ...commonFlags })}`;
}

/** @param {string[]} args */
async function dispatch(args) {
  const [name = '', ...rest] = args;
  if (name === '' || name.startsWith('-')) {
    const { values } = parseFlags(args, commonFlags);
    if (!values.help && !values.version) throw usageError(`name a command: ${Object.keys(commands).join(', ')}`);
    return console.log(values.help ? OVERVIEW : require('../../package.json').version);
  }
  if (!Object.hasOwn(commands, name)) {
    throw usageError(`unknown command "${name}". Did you mean "${nearest(name, Object.keys(commands))}"?`);
  }
  const command = commands[name]();
  if (command.runRaw && rest[0] !== '--help') return command.runRaw(rest);
  const { operands, values } = parseFlags(rest, { ...command.flags, ...commonFlags });
  if (values.help) return console.log(helpFor(command));
  if (values.version) return console.log(require('../../package.json').version);
  return command.run(operands, values);
}

/**
 * @param {string[]} args
 * @returns {Promise<number>} The exit code.
 */
async function main(args) {
  try {
    return (await dispatch(args)) ?? 0;
  } catch (thrown) {
    const error = asGroundupError(thrown);
    const [warnings, verified] = [error.warnings ?? [], Reflect.get(error, 'verified')];
    if (args.includes('--json')) console.log(JSON.stringify({ error, warnings, verified }, null, 2));
    else printFailure(error);
    return USAGE_CODES.has(error.code) ? 2 : 1;
  }
}

exports.main = main;
