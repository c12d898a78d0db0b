'use strict';
// Peers, originals and sites come from npm on first use, into a cache outside the project.
const { execFileSync } = require('node:child_process');
const { createHash } = require('node:crypto');
const fs = require('node:fs');
const { createRequire } = require('node:module');
const os = require('node:os');
const path = require('node:path');
const { pathToFileURL } = require('node:url');

/**
 * @param {string} folder
 * @param {string} manifest
 */
function install(folder, manifest) {
  fs.mkdirSync(path.dirname(folder), { recursive: true });
  const staged = fs.mkdtempSync(`${folder}-`);
  try {
    fs.writeFileSync(path.join(staged, 'package.json'), manifest);
    const args = ['install', '--ignore-scripts', '--no-audit', '--no-fund', '--legacy-peer-deps', '--loglevel=error'];
    execFileSync('npm', args, {
      cwd: staged,
      stdio: ['ignore', 'ignore', 'inherit'],
      shell: process.platform === 'win32',
    });
    fs.renameSync(staged, folder);
  } catch (error) {
    fs.rmSync(staged, { recursive: true, force: true });
    // Another process may have got there first.
    if (!fs.existsSync(folder)) throw error;
  }
}

/**
 * @param {Record<string, string>} dependencies
 * @param {Record<string, unknown>} [overrides]
 */
function outside(dependencies, overrides) {
  const manifest = JSON.stringify({ private: true, dependencies, overrides });
  const name = createHash('sha1').update(manifest).digest('hex').slice(0, 12);
  const folder = path.join(os.tmpdir(), 'groundup-native-outside', name);
  if (!fs.existsSync(folder)) install(folder, manifest);
  const load = createRequire(path.join(folder, 'package.json'));
  return {
    require: load,
    import: (/** @type {string} */ specifier) => import(pathToFileURL(load.resolve(specifier)).href),
    file: (/** @type {string[]} */ ...parts) => path.join(folder, 'node_modules', ...parts),
  };
}

exports.outside = outside;
