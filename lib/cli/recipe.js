'use strict';
const { usageError } = require('../tools/common/flags.js');
const { watchFlags } = require('../compat/html-builder/flags.js');

/** @type {import('./main.js').Command} */
module.exports = {
  usage: 'recipe [RECIPE] [--watch] [flags]',
  summary: 'Builds pages from an html-builder recipe. RECIPE is a file or its folder, by default build/recipe.js.',
  flags: { watch: { short: 'w', help: 'Build again after each change' }, ...watchFlags },

  async run([recipe, ...more], { watch, json, ...values }) {
    if (more.length > 0) throw usageError('name one recipe');
    if (watch && json) throw usageError('--json does not go with --watch');
    if (watch) return require('../compat/html-builder/monitor.js').monitor({ ...values, recipe });
    const stray = Object.keys(watchFlags).find((name) => name in values);
    if (stray) throw usageError(`--${stray} needs --watch`);

    const { buildRecipe, errorOf } = require('../compat/html-builder/stages.js');
    const { count } = require('../tools/common/terminal.js');
    const { drive } = require('../native/twins.js');
    /** @type {Set<string>} */
    const outputs = new Set();
    await drive(buildRecipe(recipe, outputs)).catch((failure) => Promise.reject(errorOf(failure)));
    const files = [...outputs];
    console.log(json ? JSON.stringify({ files }, null, 2) : `Built ${count(files, 'file')}`);
  },
};
