'use strict';
// Real gulp and real Grunt, run as a user runs them, in a project that has this package installed.
const { spawn } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { outside } = require('../../scripts/outside.js');
const { folderWith, root } = require('./site.js');

const VERSIONS = { gulp4: { gulp: '4.0.2' }, gulp5: { gulp: '5.0.1' }, grunt: { grunt: '1.6.1' } };

/** A project folder with `files`. `links` are further packages for its node_modules, as name to folder. */
function projectWith(files, links = {}) {
  const folder = folderWith(files);
  for (const [name, target] of Object.entries({ 'groundup-native': root, ...links })) {
    fs.mkdirSync(path.dirname(path.join(folder, 'node_modules', name)), { recursive: true });
    fs.symlinkSync(target, path.join(folder, 'node_modules', name), 'junction');
  }
  return folder;
}

/** Runs a Node script. Unlike spawnSync, it leaves the test free to serve requests meanwhile. */
function runNode(args, options = {}) {
  const child = spawn(process.execPath, args, { timeout: 120_000, env: { ...process.env, NO_COLOR: '1' }, ...options });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (output += chunk));
  return new Promise((resolve) => child.on('close', (status) => resolve({ status, output })));
}

async function runHost(host, name, bin, files, { args = [], links } = {}) {
  const installed = outside(VERSIONS[host]);
  const folder = projectWith(files, { [name]: installed.file(name), ...links });
  const read = (file, encoding = 'utf8') => fs.readFileSync(path.join(folder, file), encoding);
  return {
    ...(await runNode([installed.file(name, 'bin', bin), '--no-color', ...args], { cwd: folder })),
    folder,
    read,
  };
}

module.exports = {
  projectWith,
  runNode,
  /** `files` has a gulpfile.js. Resolves to `{ status, output, folder, read }`. */
  runGulp: (major, files, options) => runHost(`gulp${major}`, 'gulp', 'gulp.js', files, options),
  /** `files` has a Gruntfile.js. */
  runGrunt: (files, options) => runHost('grunt', 'grunt', 'grunt', files, options),
  vinyl: () => outside(VERSIONS.gulp5).require('vinyl'),
};
