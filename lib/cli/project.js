'use strict';
// What the commands that take a site share: its flags, and the options or maps that they stand for.
const fs = require('node:fs');
const { OPTION_FILES } = require('../tools/builds/folder.js');
const { extensionOf } = require('../tools/common/paths.js');
const { configFile, loadConfig, withRequired } = require('./config.js');
const { usageError } = require('../tools/common/flags.js');
const { flagsOf, optionsFrom } = require('./option-flags.js');

/** @type {import('../tools/common/flags.js').Flag} */
const CONFIG = { short: 'c', value: 'FILE', help: 'A file of options (default: groundup.config.js, .mjs or .json)' };

/**
 * The flags of the command's options, with `--config` after `--out`.
 * @type {typeof flagsOf}
 */
function projectFlags(command) {
  const flags = Object.entries(flagsOf(command));
  return Object.fromEntries(flags.toSpliced(flags.findIndex(([name]) => name === 'out') + 1, 0, ['config', CONFIG]));
}

/** @param {string} operand */
const isMapFile = (operand) =>
  extensionOf(operand) === '.json' && !fs.statSync(operand, { throwIfNoEntry: false })?.isDirectory();

/**
 * One subject for each map, or one for the folder.
 * @param {import('../tools/options/table.js').Command} command
 * @param {string[]} operands
 * @param {Record<string, any>} values Those of `projectFlags`.
 * @returns {import('../tools/watch/watcher.js').Subject[]}
 */
function subjectsOf(command, operands, values) {
  if (operands.length > 0 && operands.every(isMapFile)) {
    if (Object.keys(values).length > 0) throw usageError('a map holds its own options, and takes no flags');
    return operands.map((file) => ({ load: () => file, triggers: [file] }));
  }
  if (operands.length > 1)
    throw usageError(`give one source folder or some maps, but "${operands[1]}" follows "${operands[0]}"`);
  const { config } = values;
  const triggers = [...(config ? [config] : configFile.names), ...(values.data ? [values.data] : [])];
  const load = async () => {
    const options = optionsFrom(command, values, await loadConfig(config));
    return { ...options, ...(operands[0] && { source: operands[0] }), [OPTION_FILES]: triggers.flatMap(withRequired) };
  };
  return [{ load, triggers }];
}

module.exports = { projectFlags, subjectsOf };
