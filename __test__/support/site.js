'use strict';
// Temporary sites, and short spellings for their markup.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { PNG } = require('pngjs');
const { build } = require('groundup-native');

const root = path.join(__dirname, '..', '..');
const folders = [];
process.on('exit', () => folders.forEach((folder) => fs.rmSync(folder, { recursive: true, force: true })));

function write(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), content);
  }
}

/** A new folder that holds `files`, removed when the process ends. */
function folderWith(files = {}) {
  folders.push(fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'groundup-test-'))));
  write(folders.at(-1), files);
  return folders.at(-1);
}

/** The files under `folder`, sorted, with `/` between the parts. */
function listing(folder) {
  const names = fs
    .readdirSync(folder, { recursive: true })
    .filter((name) => !fs.lstatSync(path.join(folder, name)).isDirectory());
  return names.map((name) => name.replaceAll(path.sep, '/')).sort();
}

const snapshot = (folder) =>
  Object.fromEntries(listing(folder).map((name) => [name, fs.readFileSync(path.join(folder, name), 'latin1')]));

/** Builds a site. `read` takes the name that an output was asked for by. */
async function built(files, options = {}) {
  const [source, target] = [folderWith(files), path.join(folderWith(), 'dist')];
  const result = await build({ source, target, ...options });
  const read = (name, encoding = 'utf8') => fs.readFileSync(path.join(target, result.manifest[name] ?? name), encoding);
  return { ...result, source, target, read, names: listing(target) };
}

function cli(args, options = {}) {
  return spawnSync(process.execPath, [path.join(root, 'bin', 'groundup.js'), ...args], {
    encoding: 'utf8',
    ...options,
  });
}

function png(size, [red, green, blue]) {
  const image = new PNG({ width: size, height: size });
  image.data.fill(Buffer.from([red, green, blue, 255]));
  return PNG.sync.write(image);
}

/** A seeded source of random choices. */
function chooser(seed) {
  let state = seed;
  const below = (limit) => (state = (state * 48271) % 2147483647) % limit;
  const pick = (items) => items[below(items.length)];
  return { below, pick, string: (parts, most) => Array.from({ length: 1 + below(most) }, () => pick(parts)).join('') };
}

module.exports = {
  RED: png(40, [220, 0, 0]),
  BLUE: png(60, [0, 0, 220]),
  block: (header, ...lines) => [`<!-- build:${header} -->`, ...lines, '<!-- endbuild -->'].join('\n'),
  built,
  chooser,
  cli,
  folderWith,
  listing,
  png,
  page: (body, head = '') =>
    `<!doctype html>\n<html><head><meta charset="utf-8"><title></title>\n${head}\n</head>\n<body>\n${body}\n</body></html>\n`,
  root,
  /** A statement that adds a value to the page's title. */
  say: (expression) => `document.title += "[" + (${expression}) + "]";`,
  script: (src, more = '') => `<script src="${src}"${more && ` ${more}`}></script>`,
  sheet: (href, more = '') => `<link rel="stylesheet" href="${href}"${more && ` ${more}`}>`,
  snapshot,
  write,
};
