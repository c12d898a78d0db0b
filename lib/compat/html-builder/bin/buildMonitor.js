#!/usr/bin/env node
'use strict';
const { parseArgs } = require('node:util');
const { describeFlags } = require('../../../tools/common/flags.js');
const { watchFlags } = require('../flags.js');
const { printFailure } = require('../../../tools/common/terminal.js');
const { monitor } = require('../monitor.js');

/** @type {Record<string, import('../../../tools/common/flags.js').Flag>} */
const flags = {
  recipe: { short: 'r', value: 'FILE', help: 'The recipe (default: build/recipe.js)' },
  ...watchFlags,
  help: { short: 'h', help: 'Show this help' },
};

// Unlike `groundup`, it ignores flags that it does not know.
const options = Object.entries(flags).map(([name, { short, value }]) => [
  name,
  { short, type: value ? 'string' : 'boolean' },
]);
const { values, positionals } = parseArgs({ options: Object.fromEntries(options), strict: false });

if ('help' in values) console.log(`usage: buildMonitor [FOLDER | RECIPE] [flags]\n\n${describeFlags(flags)}`);
else {
  const given = Object.entries(values).filter(([, value]) => typeof value === 'string');
  monitor({ recipe: positionals[0], ...Object.fromEntries(given) }).catch((error) => {
    printFailure(error);
    process.exitCode = 1;
  });
}
