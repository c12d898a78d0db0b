'use strict';
const { FolderBuild, resultOf } = require('../tools/builds/folder.js');

/**
 * @param {any} [input] Options, an application map, or the path of one.
 * @returns {Promise<import('../../index').BuildResult>}
 */
async function build(input = {}) {
  const isMap = typeof input === 'string' || input?.entries || input?.ductTape;
  const maps = isMap ? require('../tools/maps/plan.js') : undefined;
  return resultOf(await (maps ? maps.buildPlan(maps.readMap(input)) : new FolderBuild(input).run()));
}

exports.build = build;
