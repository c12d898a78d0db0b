'use strict';
// Finds the binary: one that was compiled here, or else that of this platform's package.
const fs = require('node:fs');
const path = require('node:path');
const { GroundupError } = require('./errors.js');
const { addonFile, platform } = require('./platform.js');

/** @type {(message: string, hint: string, cause?: unknown) => Error} */
const failure = (message, hint, cause) =>
  Object.assign(new GroundupError({ code: 'no-addon', message: `${message}. ${hint}`, hint }), { cause });

function findAddon() {
  const local = path.join(__dirname, '..', '..', addonFile);
  if (fs.existsSync(local)) return local;
  const name = `groundup-native-${platform}`;
  let found;
  try {
    found = require(`${name}/package.json`);
  } catch (cause) {
    const hint = fs.existsSync(path.join(__dirname, '..', '..', 'Cargo.toml'))
      ? 'Run "npm run compile" in the package\'s folder. It needs Rust 1.95 or later.'
      : 'Install again on this machine, without --omit=optional or --ignore-scripts. A platform with no package needs an install from git, with Rust.';
    throw failure(
      `groundup-native has no binary for ${platform}: there is neither ${addonFile} nor the package ${name}`,
      hint,
      cause,
    );
  }
  const { version } = require('../../package.json');
  if (found.version !== version)
    throw failure(`${name} is at ${found.version}, but groundup-native at ${version}`, 'Install again.');
  return require.resolve(name);
}

/** @returns {any} */
function loadAddon() {
  const file = findAddon();
  try {
    return require(file);
  } catch (/** @type {any} */ cause) {
    throw failure(
      `cannot load ${file}: ${cause.message}`,
      'It may be from another machine: install again on this one.',
      cause,
    );
  }
}

exports.loadAddon = loadAddon;
