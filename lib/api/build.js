'use strict';
const fs = require('node:fs');
const { failureFrom } = require('../errors.js');
const { drive } = require('../twins.js');
const { Answers } = require('./answers.js');
const { list, schema: sharedSchema, settings } = require('./settings.js');
const { rules, validate } = require('./validate.js');

/** @typedef {import('../../index').BuildOptions} BuildOptions */

const schema = {
  source: rules.text,
  target: rules.text,
  pages: rules.texts,
  exclude: rules.texts,
  manifest: rules.text,
  prune: rules.flag,
  clean: rules.flag,
  strict: rules.flag,
  ...sharedSchema,
};

/** @param {BuildOptions} options */
function foldersOf({ source, target = 'dist' }) {
  return { source: source ?? (fs.statSync('src', { throwIfNoEntry: false })?.isDirectory() ? 'src' : '.'), target };
}

/**
 * @param {BuildOptions} [options]
 * @param {import('../native.js').Progress} [progress]
 * @returns {Promise<import('../../index').BuildResult>}
 */
async function buildWithProgress(options = {}, progress = undefined) {
  validate(options, schema);
  const { pages = '**/*.{html,htm}', exclude, manifest, prune, clean, strict } = options;
  const own = { pages: list(pages), exclude: list(exclude), manifest, prune, clean, strict };
  const request = { ...foldersOf(options), ...own, ...settings(options) };
  const { written, ...result } = await drive(new Answers(options).settle('build', request, { progress }));
  if (!written) throw failureFrom(result.warnings);
  return result;
}

/** @param {BuildOptions} [options] */
const build = (options) => buildWithProgress(options);

module.exports = { build, buildWithProgress, foldersOf };
