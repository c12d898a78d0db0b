'use strict';
const { usageError } = require('./flags.js');

/** @type {Record<string, import('./flags.js').Flag>} */
const watchFlags = {
  dir: { short: 'd', value: 'DIR', help: 'The partials to watch (default: build)' },
  scripts: { short: 'j', value: 'DIR', help: 'The scripts to watch (default: www/scripts)' },
  css: { short: 'c', value: 'DIR', help: 'The sheets to watch (default: www/css)' },
  socket: { short: 's', value: 'URL', help: 'A WebSocket server to send "reload" to after each build' },
};

/** @type {import('./main.js').Command & { watchFlags: typeof watchFlags }} */
module.exports = {
  usage: 'recipe [RECIPE] [--watch] [flags]',
  summary: 'Builds pages from an html-builder recipe. RECIPE is a file or its folder, by default build/recipe.js.',
  flags: { watch: { short: 'w', help: 'Build again after each change' }, ...watchFlags },
  watchFlags,

  async run([recipe, ...more], { watch, json, ...values }) {
    if (more.length > 0) throw usageError('name one recipe');
    if (watch && json) throw usageError('--json does not go with --watch');
    if (watch) return require('../compat/html-builder/monitor.js').monitor({ ...values, recipe });
    const stray = Object.keys(watchFlags).find((name) => name in values);
    if (stray) throw usageError(`--${stray} needs --watch`);

    const { buildRecipe, errorOf } = require('../compat/html-builder/stages.js');
    const { count } = require('../core/terminal.js');
    const { drive } = require('../twins.js');
    /** @type {Set<string>} */
    const outputs = new Set();
    await drive(buildRecipe(recipe, outputs)).catch((failure) => Promise.reject(errorOf(failure)));
    const files = [...outputs];
    console.log(json ? JSON.stringify({ files }, null, 2) : `Built ${count(files, 'file')}`);
  },
};
