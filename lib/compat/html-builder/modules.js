'use strict';
// CommonJS entries become plain scripts, so that no server has to wrap them.
const path = require('node:path');
const { bundle } = require('./bundle.js');

/**
 * @typedef {import('./blocks.js').Block} Block
 * @typedef {import('./blocks.js').Entry} Entry
 * @typedef {import('./stages.js').Site} Site
 */

/**
 * Where a script that the build makes is served from.
 * @param {Site} site
 * @param {string} name
 */
const producedUrl = ({ folders }, name) => path.posix.join('/', folders.scripts, name);

/**
 * Groups neighbours that belong together. Every other entry is a group of its own.
 * @param {Entry[]} entries
 * @param {(entry: Entry) => boolean | undefined} belongs
 */
function runsOf(entries, belongs) {
  /** @type {Entry[][]} */
  const runs = [];
  for (const entry of entries) {
    const last = runs.at(-1);
    if (last && belongs(last[0]) && belongs(entry)) last.push(entry);
    else runs.push([entry]);
  }
  return runs;
}

/**
 * @param {Site} site
 * @param {Entry[]} entries They share one copy of each module.
 * @returns {import('../../native/twins.js').Steps<Entry>}
 */
function* link(site, entries) {
  const { www } = site.folders;
  const sources = entries.map(({ url }) => path.join(www, url));
  const { dir, name } = path.posix.parse(entries[0].url);
  const beside = path.posix.join(dir, `${name}.bundle.js`);
  const home = producedUrl(site, '/');
  const url = beside.startsWith(home) ? beside : producedUrl(site, beside);
  site.write(path.join(www, url), yield* bundle(sources, site.warn));
  return { url };
}

/**
 * @param {Site} site
 * @param {Block[]} blocks
 * @returns {import('../../native/twins.js').Steps<Block[]>}
 */
function* linkModules(site, blocks) {
  const linked = [];
  for (const block of blocks) {
    const entries = [];
    for (const run of runsOf(block.entries, (entry) => entry.isModule)) {
      entries.push(run[0].isModule ? yield* link(site, run) : run[0]);
    }
    linked.push({ ...block, entries });
  }
  return linked;
}

module.exports = { linkModules, producedUrl, runsOf };
