'use strict';
// Builds every head, and only then writes them.
const fs = require('node:fs');
const path = require('node:path');
const { realPath } = require('../common/paths.js');
const { isFile, readBytes, writeAtomically } = require('../common/files.js');
const { GroundupError } = require('../../native/errors.js');
const { Assembly } = require('./assemble.js');
const { Media } = require('./media.js');
const { Origins } = require('./origins.js');
const { isInside, resolveWritten, shown } = require('./paths.js');
const { warning } = require('./problems.js');

/**
 * @typedef {object} Settings
 * @property {string} cwd
 * @property {string} output
 * @property {boolean} media
 * @property {(files: string[]) => boolean | Promise<boolean>} overwrite
 */

/**
 * @param {import('./media.js').Output[]} outputs
 * @param {{ cwd: string, output: string, parts: Set<string> }} context
 */
function checkTargets(outputs, { cwd, output, parts }) {
  const sources = new Set([...parts, ...outputs.flatMap((each) => each.sources)].map(realPath));
  const [root, seen] = [realPath(output), new Set()];
  for (const { target } of outputs) {
    const [real, file] = [realPath(target), shown(cwd, target)];
    /** @type {(code: string, problem: string) => Error} */
    const refusal = (code, problem) => new GroundupError({ code, message: `${file} ${problem}`, file });
    if (!isInside(root, real)) throw refusal('outside-target', 'is outside the output folder');
    if (sources.has(real)) throw refusal('output-conflict', 'is a source, and would be overwritten');
    if (seen.has(real)) throw refusal('output-conflict', 'would be written twice');
    if (fs.existsSync(real) && !isFile(real)) throw refusal('output-conflict', 'is in the way, and is not a file');
    seen.add(real);
  }
}

/**
 * @param {import('./mappings-file.js').Project} project
 * @param {Settings} settings
 * @returns {import('../../native/twins.js').Steps<import('../../../index').ComposeResult>}
 */
function* buildProject(project, { cwd, output: outputPath, media: copiesMedia, overwrite }) {
  /** @type {import('../../../index').Diagnostic[]} */
  const warnings = [];
  const output = resolveWritten(cwd, outputPath);
  const origins = copiesMedia ? new Origins() : undefined;
  const assembly = new Assembly(project, { cwd, warnings, origins });
  const pages = (yield* assembly.heads()).map((page) => ({ ...page, target: path.join(output, page.name) }));
  const context = { cwd, output, parts: assembly.sources, warnings };
  const media = new Media(pages, context);
  const outputs = [];
  for (const page of pages) {
    const html = origins ? origins.unmark(yield* media.relinkPage(page.html, page, origins.fileOf)) : page.html;
    outputs.push({ target: page.target, bytes: page.encode(html), sources: [...page.sources] });
  }
  outputs.push(...(yield* media.copies()));
  checkTargets(outputs, context);

  const existing = outputs
    .filter(({ target, bytes }) => isFile(target) && (media.pages.has(target) || !readBytes(target).equals(bytes)))
    .map(({ target }) => shown(cwd, target));
  const kept = new Set(existing.length && !(yield overwrite([...existing])) ? existing : []);
  const files = [];
  for (const { target, bytes, sources } of outputs) {
    const name = shown(cwd, target);
    if (kept.has(name)) {
      warnings.push(warning('not-overwritten', `${name} exists, and is left as it is`, name));
      continue;
    }
    writeAtomically(target, bytes);
    files.push({ path: name, size: bytes.length, sources: sources.map((source) => shown(cwd, source)) });
  }
  return { files, warnings: [...new Map(warnings.map((each) => [JSON.stringify(each), each])).values()] };
}

exports.buildProject = buildProject;
