'use strict';
const fs = require('node:fs');
const path = require('node:path');
const { packageFile } = require('./outside.js');

const TAGS = {
  css: /<link href="((?:vendor|css)\/[^"]+)"[^>]*>/g,
  js: /<script src="((?:vendor|js)\/[^"]+)"><\/script>/g,
};

/**
 * Writes SB Admin 2 with its unminified sources in build blocks, or in tags marked `inline`.
 * @param {string} folder
 * @param {{ copies?: number, inline?: boolean }} shape
 */
function writeWorkload(folder, { copies = 1, inline = false }) {
  const origin = packageFile('startbootstrap-sb-admin-2');
  const take = (/** @type {string} */ name) =>
    fs.cpSync(path.join(origin, name), path.join(folder, name), { recursive: true });
  /** @type {Map<string, string>} */
  const bundles = new Map();
  /** @type {(kind: 'css' | 'js', names: string[]) => string} */
  const tagsFor = (kind, names) => {
    names.forEach(take);
    const mark = inline ? ' inline' : '';
    const tags = names.map((name) =>
      kind === 'js' ? `<script${mark} src="${name}"></script>` : `<link${mark} rel="stylesheet" href="${name}">`,
    );
    if (inline || names.length === 0) return tags.join('\n');
    if (!bundles.has(names.join())) bundles.set(names.join(), `${kind}/bundle${bundles.size}.${kind}`);
    return ['', `<!-- build:${kind} ${bundles.get(names.join())} -->`, ...tags, '<!-- endbuild -->', ''].join('\n');
  };
  ['img', 'vendor/fontawesome-free/webfonts'].forEach(take);
  for (const page of fs.readdirSync(origin).filter((name) => name.endsWith('.html'))) {
    const text = fs.readFileSync(path.join(origin, page), 'utf8').replaceAll('\r\n', '\n');
    const [sheets, scripts] = [TAGS.css, TAGS.js].map((pattern) =>
      [...text.matchAll(pattern)].map(([, name]) => {
        const plain = name.replace('.min.', '.');
        return fs.existsSync(path.join(origin, plain)) ? plain : name;
      }),
    );
    const html = text
      .replace(TAGS.css, '')
      .replace(TAGS.js, '')
      .replace('</head>', `${tagsFor('css', sheets)}</head>`)
      .replace('</body>', `${tagsFor('js', scripts.slice(0, 4))}${tagsFor('js', scripts.slice(4))}</body>`);
    for (let copy = 0; copy < copies; copy += 1) {
      fs.writeFileSync(
        path.join(folder, copy ? `${copy}-${page}` : page),
        html.replace('</title>', ` ${copy}</title>`),
      );
    }
  }
}

/**
 * Writes one page of about 50 MB: the dashboard, with its content over and over.
 * @param {string} folder
 */
function writeLargePage(folder) {
  writeWorkload(folder, { copies: 0 });
  const page = fs.readFileSync(packageFile('startbootstrap-sb-admin-2', 'index.html'), 'utf8');
  const content = page.slice(page.indexOf('<div id="wrapper">'), page.indexOf('<!-- End of Page Wrapper -->'));
  fs.writeFileSync(
    path.join(folder, 'index.html'),
    `<!doctype html><meta charset="utf-8"><body>${content.repeat(50e6 / content.length)}`,
  );
}

/**
 * Parcel refuses a classic script that calls `require`, as UMD wrappers do in a branch that no browser takes.
 * @param {string} source
 * @param {string} folder Gets a copy of `source` that Parcel accepts.
 */
function writeForParcel(source, folder) {
  fs.cpSync(source, folder, { recursive: true });
  for (const name of fs.readdirSync(folder, { recursive: true, encoding: 'utf8' })) {
    const file = path.join(folder, name);
    if (!name.endsWith('.js') || !fs.statSync(file).isFile()) continue;
    fs.writeFileSync(file, fs.readFileSync(file, 'utf8').replaceAll("require('", "self.require('"));
  }
  // These mark the root of its project.
  fs.writeFileSync(path.join(folder, 'package.json'), '{}');
  fs.writeFileSync(path.join(folder, 'yarn.lock'), '');
}

module.exports = { writeForParcel, writeLargePage, writeWorkload };
