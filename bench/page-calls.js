'use strict';
// The functions that work on one page, awaited one after the other, beside the packages that they replace.
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const cheerio = require('cheerio');
const { collectCSS, editHtml, inlineSource, processHtml, useref } = require('../index.js');
const { median, row } = require('./figures.js');
const { requirePeer } = require('./outside.js');
const { writeWorkload } = require('./workload.js');

const CALLS = 100;
const ROUNDS = 11;
const ROUND_MS = 100;

/**
 * The time of `CALLS` calls, from as many as fit in a round.
 * @param {() => unknown} call
 */
async function round(call) {
  const start = performance.now();
  let count = 0;
  for (; performance.now() - start < ROUND_MS; count += 1) await call();
  return ((performance.now() - start) / count) * CALLS;
}

/** @param {string} page */
function editWithCheerio(page) {
  const $ = cheerio.load(page);
  $('script').remove();
  $('a').attr('rel', 'noopener');
  return $.html();
}

/**
 * Stands in for uniator, which is not on npm.
 * @param {string} page
 * @param {{ baseDir: string, destDir: string }} folders
 */
function collectWithPostcss(page, { baseDir, destDir }) {
  const $ = cheerio.load(page);
  const links = $('link[rel=stylesheet]:not([href^=http])');
  const sheets = links.toArray().map(({ attribs: { href } }) => {
    const tree = requirePeer('postcss').parse(fs.readFileSync(path.join(baseDir, href), 'utf8'));
    tree.walkDecls((/** @type {{ value: string }} */ declaration) => {
      declaration.value = declaration.value.replaceAll('url("../', `url("${path.dirname(href)}/../`);
    });
    return tree.toString();
  });
  fs.writeFileSync(path.join(destDir, 'joined.css'), sheets.join('\n'));
  links.last().after('<link rel="stylesheet" href="joined.css">');
  links.remove();
  return $.html();
}

/** @param {string} scratch */
async function measure(scratch) {
  const [rootpath, baseDir] = ['marked', 'blocks'].map((name) => path.join(scratch, name));
  writeWorkload(rootpath, { inline: true });
  writeWorkload(baseDir, {});
  const [marked, embedding] = [path.join(rootpath, 'index.html'), { rootpath, compress: false }];
  const page = fs.readFileSync(path.join(baseDir, 'index.html'), 'utf8');
  const [processed, folders] = [page.replaceAll('endbuild', '/build'), { baseDir, destDir: scratch }];
  const edits = { remove: 'script', update: { selector: 'a', attribute: 'rel', value: 'noopener' } };
  const [oldUseref, oldInliner, Processor] = ['useref', 'inline-source', 'htmlprocessor/lib/htmlprocessor'].map(
    requirePeer,
  );
  /** @type {[string, () => unknown, string, () => unknown][]} */
  const pairs = [
    ['useref', () => useref(page), 'useref 1.4', () => oldUseref(page)],
    [
      'inlineSource',
      () => inlineSource(marked, embedding),
      'inline-source',
      () => oldInliner.inlineSource(marked, embedding),
    ],
    [
      'collectCSS',
      () => collectCSS(page, { ...folders, updateUrl: true }),
      'cheerio and postcss',
      () => collectWithPostcss(page, folders),
    ],
    ['editHtml', () => editHtml(page, edits), 'cheerio', () => editWithCheerio(page)],
    [
      'processHtml',
      () => processHtml(processed),
      'htmlprocessor',
      () => new Processor({}).processContent(processed, 'index.html'),
    ],
  ];
  for (const [name, own, original, theirs] of pairs) {
    const rounds = [];
    while (rounds.length < ROUNDS) rounds.push([await round(own), await round(theirs)]);
    const [ours, other] = [median(rounds.map(([time]) => time)), median(rounds.map(([, time]) => time))];
    row(`\`${name}\`, one page ${CALLS} times`, 'groundup-native', ours, ours);
    row('', original, other, ours);
  }
}

const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'groundup-bench-'));
measure(scratch).finally(() => fs.rmSync(scratch, { recursive: true, force: true }));
