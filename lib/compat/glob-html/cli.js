#!/usr/bin/env node
'use strict';
const { describeFlags, parseFlags } = require('../../tools/common/flags.js');
const { driveSync } = require('../../native/twins.js');
const { carryOut, planFile } = require('./page.js');

const BOOLEAN = /^(true|false)$/;

/** @type {Record<string, import('../../tools/common/flags.js').Flag>} */
const FLAGS = {
  output: { short: 'o', value: 'FILE', help: 'Write the page there, and do not print it' },
  concat: { short: 'c', optional: BOOLEAN, help: 'Write one bundle for each tag name and group' },
  minify: { short: 'm', optional: BOOLEAN, help: 'Minify the bundles, and add .min to their names' },
  'minify-js': { optional: BOOLEAN, help: 'Minify the script bundles' },
  'minify-css': { optional: BOOLEAN, help: 'Minify the sheet bundles' },
  group: { short: 'g', value: 'NAME', help: 'The group of a tag that names none' },
  tidy: { optional: BOOLEAN, help: 'Format the page; --no-tidy turns it off' },
  basepath: { value: 'DIR', help: 'Where patterns start' },
  outdir: { value: 'DIR', help: 'The root of the bundles' },
  'js-prefix': { value: 'DIR', help: 'The folder of script bundles' },
  'css-prefix': { value: 'DIR', help: 'The folder of sheet bundles' },
  help: { short: 'h', help: 'Print this' },
};

/**
 * Takes what minimist takes: `-cm` for `-c -m`, `--jsPrefix`, and unknown flags, which go with their values.
 * @param {string[]} args
 */
function normalize(args) {
  const end = args.includes('--') ? args.indexOf('--') : args.length;
  const words = args
    .slice(0, end)
    .flatMap((arg) => (/^-[a-z]{2,}$/i.test(arg) ? Array.from(arg.slice(1), (letter) => `-${letter}`) : arg))
    .map((arg) => arg.replace(/^--[^=]+/, (flag) => flag.replace(/[A-Z]/g, '-$&').toLowerCase()));
  const known = Object.entries(FLAGS).flatMap(([name, { short }]) => [`--${name}`, `--no-${name}`, `-${short}`]);
  const isUnknown = (word = '') => word.startsWith('-') && !known.includes(word.split('=')[0]);
  const takesValue = (word = '') => isUnknown(word) && !word.includes('=') && !word.startsWith('--no-');
  const isKept = (/** @type {string} */ word, /** @type {number} */ index) =>
    word.startsWith('-') ? !isUnknown(word) : !takesValue(words[index - 1]);
  return [...words.filter(isKept), ...args.slice(end)];
}

/** @param {string[]} args */
function main(args) {
  const { operands, values } = parseFlags(normalize(args), FLAGS);
  if (values.help || operands.length === 0) {
    console.log(`Usage: glob-html [flags] FILE...\n\n${describeFlags(FLAGS)}`);
    return;
  }
  for (const file of operands) {
    try {
      const html = carryOut(driveSync(planFile(file, values)));
      console.log(values.output ? `Saved to ${values.output}.` : html);
    } catch (/** @type {any} */ error) {
      console.error(`Error while processing ${file}:\n${error.message}`);
      process.exitCode = 1;
    }
  }
}

try {
  main(process.argv.slice(2));
} catch (/** @type {any} */ error) {
  console.error(error.message);
  process.exitCode = 2;
}
