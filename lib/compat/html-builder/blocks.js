'use strict';
// Script and link blocks: which files they list, and their tags.
const path = require('node:path');
const { Edits } = require('../../native/edits.js');
const { attributeOf, scanHtml } = require('../../native/scan.js');
const { isRemote } = require('../../tools/common/urls.js');
const { spellAttribute } = require('../../native/markup.js');
const { producedUrl } = require('./modules.js');
const { listOf } = require('./recipe.js');

/**
 * @typedef {object} Entry
 * @property {string} url From the web root, or remote.
 * @property {string} [name] As the recipe has it.
 * @property {boolean} [isModule]
 * @property {Record<string, unknown>} [attributes]
 *
 * @typedef {{ id?: string, partialsDir?: string, folder: string, entries: Entry[] }} Block
 * @typedef {import('./stages.js').Site} Site
 */

/** @type {Record<string, { scripts?: string[], styles?: string[] }>} */
const EXTRAS = {
  cssmenu: { styles: ['menu.css'] },
  superfish: { scripts: ['hoverIntent.js', 'superfish.js', 'startSuperfish.js'] },
  'sequence-slider': { scripts: ['sequence.jquery-min.js', 'startSequence.js'], styles: ['slidein-seqtheme.css'] },
  'flex-slider': { scripts: ['jquery.easing.1.3.js', 'jquery.flexslider-min.js'], styles: ['flexslider.css'] },
  'camera-slider': { scripts: ['jquery.easing.1.3.js', 'camera.min.js'], styles: ['camera.css'] },
  showhide: { scripts: ['showhide.js'], styles: ['showhide.css'] },
};

/** Which tag of each pattern takes the URL, and in which attribute. */
const PATTERNS = {
  script: { key: 'type', value: 'text/javascript', target: 'src' },
  link: { key: 'rel', value: 'stylesheet', target: 'href' },
};

/**
 * @template F
 * @param {Site} site
 * @param {import('../../../types/compat/html-builder').Block<F>[]} blocks
 * @param {'scripts' | 'styles'} kind
 */
function withExtras(site, blocks, kind) {
  const wanted = listOf(site.recipe.extras);
  const extras = Object.entries(EXTRAS).flatMap(([name, files]) => (wanted.includes(name) && files[kind]) || []);
  const host = blocks.find((block) => block.extra) ?? blocks.at(-1);
  if (!host && extras.length > 0) site.warn(`there is no block to take ${extras.join(', ')}`);
  return blocks.map((block) => ({ ...block, files: [...listOf(block.files), ...(block === host ? extras : [])] }));
}

/**
 * @param {string} folder
 * @param {string} name
 */
const urlOf = (folder, name) => (isRemote(name) ? name : path.posix.join('/', folder, name));

/**
 * @param {Site} site
 * @returns {Block[]}
 */
function scriptBlocksOf(site) {
  const listed = new Set();
  const blocks = withExtras(site, listOf(site.recipe.partials.scriptBlock), 'scripts');
  return blocks.map(({ id, partialsDir, path: folder = '', files }) => {
    const entries = files.map((file) => {
      const isModule = Array.isArray(file);
      const url = urlOf(folder, isModule ? file[0] : file);
      // The router's tag follows it to `paths.js`.
      return { url: site.recipe.routes && url === '/router.js' ? producedUrl(site, url) : url, isModule };
    });
    return {
      id,
      partialsDir,
      folder: site.folders.scripts,
      entries: entries.filter(({ url }) => !listed.has(url) && listed.add(url)),
    };
  });
}

/**
 * @param {Site} site
 * @returns {Block[]}
 */
function linkBlocksOf(site) {
  const blocks = withExtras(site, listOf(site.recipe.partials.linkBlock), 'styles');
  return blocks.map(({ id, partialsDir, path: folder = 'css', files }) => {
    const entries = files.map((file) => {
      const { name, ...attributes } = typeof file === 'string' ? { name: file } : file;
      return { name, attributes, url: name.startsWith('http') ? name : urlOf(folder, name) };
    });
    return { id, partialsDir, folder, entries };
  });
}

/**
 * @param {import('./partials.js').Context} context
 * @param {Block} block
 * @param {keyof PATTERNS} kind
 * @returns {import('../../native/twins.js').Steps<string>}
 */
function* blockTags({ store, stamps }, { entries, partialsDir }, kind) {
  const { key, value, target } = PATTERNS[kind];
  const pattern = yield* store.text(kind, partialsDir);
  const { elements } = yield* scanHtml(pattern);
  const holders = elements.filter((element) => attributeOf(element, key)?.value === value);
  const tags = entries.map(({ url, attributes = {} }) => {
    const edits = new Edits();
    for (const element of holders) {
      const place = attributeOf(element, target)?.range;
      if (!place) continue;
      edits.replace(place, `${target}="${stamps.url(url).replaceAll('"', '&quot;')}"`);
      for (const [name, text] of Object.entries(attributes)) {
        const [own, spelled] = [attributeOf(element, name), spellAttribute(name, String(text))];
        if (own) edits.replace(own.range, spelled);
        else edits.insert(place.end, ` ${spelled}`);
      }
    }
    return edits.apply(pattern);
  });
  return `${tags.join('')}\n`;
}

module.exports = { blockTags, linkBlocksOf, scriptBlocksOf };
