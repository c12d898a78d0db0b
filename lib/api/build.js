'use strict';
const { FolderBuild, resultOf } = require('../tools/builds/folder.js');

/**
 * @typedef {import('../../index').BuildOptions} BuildOptions
 * @typedef {import('../../index').MapInput} MapInput
 */

/** @type {(input: any) => input is MapInput} */
const namesMap = (input) => typeof input === 'string' || Boolean(input?.entries || input?.ductTape);

/**
 * @param {BuildOptions | MapInput} [input]
 * @returns {Promise<import('../../index').BuildResult>}
 */
async function build(input = {}) {
  if (!namesMap(input)) return resultOf(await new FolderBuild(input).run());
  const { buildPlan, readMap } = require('../tools/maps/plan.js');
  return resultOf(await buildPlan(readMap(input)));
}

exports.build = build;
