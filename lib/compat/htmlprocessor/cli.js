#!/usr/bin/env node
'use strict';
const path = require('node:path');
const { describeFlags, parseFlags } = require('../../tools/common/flags.js');
const processFiles = require('./files.js');

/** @type {Record<string, import('../../tools/common/flags.js').Flag>} */
const flags = {
  output: { short: 'o', value: 'PATH', help: 'The file or folder to write' },
  data: { short: 'd', value: 'FILE', help: 'A JSON file of template variables' },
  env: { short: 'e', value: 'NAME', help: 'The environment that selects blocks' },
  'comment-marker': { short: 'c', value: 'WORD', help: 'The word in place of "build" in markers' },
  'include-base': { short: 'i', value: 'DIR', help: 'The folder of included and inlined files' },
  list: { short: 'l', value: 'FILE', help: 'Append the scripts and sheets of each block to this file' },
  recursive: { short: 'r', optional: /^(true|false|yes|on|1)$/, help: 'Process included files too' },
  strip: { short: 's', help: 'Remove the markers of blocks that do not run' },
  'custom-block-type': { value: 'FILE', repeats: true, help: 'A module that registers types of block' },
  version: { short: 'v', help: 'Show the version' },
  help: { short: 'h', help: 'Show this help' },
};

/** @param {string[]} args */
function main(args) {
  // An unset shell variable, as in `-e "$STAGE"`, leaves its option at the default.
  const given = args.filter((arg, index) => arg !== '' && !(args[index + 1] === '' && arg.startsWith('-')));
  const { operands, values } = parseFlags(given, flags);
  const { help, version, output, data, env, customBlockType, ...options } = values;
  if (version) return console.log(require('../../../package.json').version);
  if (help) return console.log(`Usage: htmlprocessor file-to-process.html [options]\n\n${describeFlags(flags)}`);
  processFiles(
    { src: operands, dest: output },
    { ...options, data: data && require(path.resolve(data)), environment: env, customBlockTypes: customBlockType },
  );
}

try {
  main(process.argv.slice(2));
} catch (/** @type {any} */ error) {
  // Scripts that wrap the command look for these words.
  console.error(error?.code === 'usage' ? error.message.replace('unknown flag', 'Unknown option:') : String(error));
  process.exitCode = 1;
}
