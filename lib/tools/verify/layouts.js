'use strict';
// A page with layout tags is no page until they are expanded, so that is the source to compare with.
const path = require('node:path');
const { realPath } = require('../common/paths.js');
const { BOM } = require('../layouts/expand.js');
const { expandPage } = require('../layouts/site.js');
const { resolveData } = require('../common/data.js');
const { readText } = require('../common/files.js');
const { drive } = require('../../native/twins.js');

/**
 * @param {string[]} names The pages, from the source.
 * @param {import('../../../index').BuildOptions & { source: string }} options
 * @returns {Promise<{ pages: string[], bodies: Map<string, Buffer> }>} Less the partials. `bodies` is by real path.
 */
async function expandLayouts(names, options) {
  const data = await drive(resolveData(options.data));
  const [bodies, failures, parts] = [new Map(), new Map(), new Set()];
  for (const name of names) {
    const file = path.resolve(options.source, name);
    const { text, encode } = readText(file, 'html');
    try {
      const page = expandPage(text, file, options, data);
      bodies.set(realPath(file), page.text.startsWith(BOM) ? Buffer.from(page.text) : encode(page.text));
      for (const part of page.partials) parts.add(part);
    } catch (error) {
      // A partial need not make sense without its page.
      failures.set(name, error);
    }
  }
  const pages = names.filter((name) => !parts.has(path.resolve(options.source, name)));
  const broken = pages.find((name) => failures.has(name));
  if (broken) throw failures.get(broken);
  return { pages, bodies };
}

exports.expandLayouts = expandLayouts;
