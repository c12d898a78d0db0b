'use strict';
// Runs the tests whose file names hold one of the arguments, or else all, and the crate's too.
// Gets a browser and Apache first if it can.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { findBrowser } = require('../lib/tools/verify/find-browser.js');

/**
 * @param {string} command
 * @param {string[]} args
 */
function run(command, ...args) {
  const { status } = spawnSync(command, args, {
    stdio: 'inherit',
    env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' },
  });
  if (status !== 0) process.exit(status ?? 1);
}

const canInstall = process.getuid?.() === 0 && fs.existsSync('/etc/debian_version');

/** @param {string} name */
function install(name) {
  run('apt-get', 'update', '-qq');
  run('apt-get', 'install', '-y', '-qq', '--no-install-recommends', name);
}

if (!findBrowser() && canInstall) install('chromium');
if (!findBrowser())
  run(process.execPath, path.join(path.dirname(require.resolve('playwright-core')), 'cli.js'), 'install', 'chromium');

const folder = path.join(__dirname, '..', '__test__');
const wanted = process.argv.slice(2);
const files = fs
  .readdirSync(folder, { recursive: true, encoding: 'utf8' })
  .filter((name) => /\.test\.m?js$/.test(name) && (wanted.length === 0 || wanted.some((part) => name.includes(part))));
if (files.length === 0) throw new Error(`no test file matches ${wanted}`);
// This package has the server and its modules, but starts no service.
if (
  files.some((name) => /(apache|compress)\.test\.js$/.test(name)) &&
  canInstall &&
  !fs.existsSync('/usr/sbin/apache2')
)
  install('apache2-bin');
if (!fs.existsSync(path.join(__dirname, '..', 'examples', 'site', 'img', 'hills.jpg'))) require('./example-media.js');
if (wanted.length === 0) run('cargo', 'test', '--locked', '--lib', '--quiet');
run(
  process.execPath,
  '--test',
  '--test-concurrency=2',
  '--test-timeout=600000',
  '--test-reporter=spec',
  ...files.sort().map((name) => path.join(folder, name)),
);
