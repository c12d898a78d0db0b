'use strict';
// Compiles the addon and puts it where lib/native/addon.js looks. Further arguments go to cargo.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { addonFile } = require('../lib/native/platform.js');

const root = path.join(__dirname, '..');
const profile = process.argv.includes('--profile') ? [] : ['--release'];
const addon = ['--lib', '--crate-type=cdylib', '--features=node'];
const args = [
  'rustc',
  ...addon,
  ...profile,
  '--locked',
  '--message-format=json-render-diagnostics',
  ...process.argv.slice(2),
];
const cargo = spawnSync('cargo', args, {
  cwd: root,
  stdio: ['ignore', 'pipe', 'inherit'],
  encoding: 'utf8',
  maxBuffer: 1 << 28,
});
if (cargo.error)
  console.error(
    'Compiling groundup-native needs Rust 1.95 or later and a C compiler, but cargo is not on PATH. See https://rustup.rs',
  );
if (cargo.status !== 0) process.exit(1);

const messages = cargo.stdout
  .trim()
  .split('\n')
  .map((line) => JSON.parse(line));
const { filenames } = messages.findLast((message) => message.target?.name === 'groundup_native');
const library = filenames.find((/** @type {string} */ name) => /\.(so|dylib|dll)$/.test(name));
// Writing over an addon that a process has loaded would crash that process.
const staged = path.join(root, `staged.${addonFile}`);
fs.copyFileSync(library, staged);
fs.renameSync(staged, path.join(root, addonFile));

// The browser's files are bundled by the addon that has just been made.
require('./bundle-browser.js');
