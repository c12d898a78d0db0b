'use strict';
// Gets the packages ready to publish: `node scripts/release.js BINARIES`, where that folder has every platform's binary.
const fs = require('node:fs');
const path = require('node:path');

const root = path.join(__dirname, '..');
const read = (/** @type {string} */ folder) => JSON.parse(fs.readFileSync(path.join(folder, 'package.json'), 'utf8'));
/** @type {(folder: string, manifest: object) => void} */
const write = (folder, manifest) =>
  fs.writeFileSync(path.join(folder, 'package.json'), `${JSON.stringify(manifest, null, 2)}\n`);

const main = read(root);
// npm's provenance has to match the repository that the workflow runs in.
const { GITHUB_REPOSITORY: name, GITHUB_SERVER_URL: host } = process.env;
const shared = { version: main.version, ...(name && { repository: { type: 'git', url: `git+${host}/${name}.git` } }) };
/** @type {Record<string, string>} */
const optionalDependencies = {};
for (const folder of fs.readdirSync(path.join(root, 'npm')).map((platform) => path.join(root, 'npm', platform))) {
  const manifest = read(folder);
  fs.copyFileSync(path.join(process.argv[2], manifest.main), path.join(folder, manifest.main));
  fs.copyFileSync(path.join(root, 'LICENSE'), path.join(folder, 'LICENSE'));
  write(folder, { ...manifest, ...shared });
  optionalDependencies[manifest.name] = main.version;
}
write(root, {
  ...main,
  ...shared,
  optionalDependencies,
  files: main.files.filter((/** @type {string} */ entry) => entry !== '*.node'),
});
