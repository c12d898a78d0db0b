'use strict';
// The peers and the sites come from npm on first use, into a cache outside the project.
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const { createRequire } = require('node:module');
const os = require('node:os');
const path = require('node:path');
const { pathToFileURL } = require('node:url');

const folder = path.join(os.tmpdir(), 'groundup-native-bench');
const PACKAGES = {
  '@minify-html/node': '0.18.1',
  gulp: '5.0.1',
  'gulp-clean-css': '4.3.0',
  'gulp-htmlmin': '5.0.1',
  'gulp-if': '3.0.0',
  'gulp-terser': '2.1.0',
  'gulp-useref': '5.0.0',
  'inline-source': '8.0.3',
  lightningcss: '1.33.0',
  rolldown: '1.5.1',
  'startbootstrap-sb-admin-2': '4.1.4',
  useref: '1.4.4',
};

function install() {
  const manifest = JSON.stringify({ private: true, dependencies: PACKAGES });
  const stamp = path.join(folder, 'installed');
  if (fs.existsSync(stamp) && fs.readFileSync(stamp, 'utf8') === manifest) return;
  fs.mkdirSync(folder, { recursive: true });
  fs.writeFileSync(path.join(folder, 'package.json'), manifest);
  execFileSync('npm', ['install', '--silent'], { cwd: folder, stdio: 'inherit', shell: process.platform === 'win32' });
  fs.writeFileSync(stamp, manifest);
}

const requirePeer = createRequire(path.join(folder, 'package.json'));

module.exports = {
  install,
  requirePeer,
  importPeer: (/** @type {string} */ name) => import(pathToFileURL(requirePeer.resolve(name)).href),
  packageFile: (/** @type {string[]} */ ...parts) => path.join(folder, 'node_modules', ...parts),
};
