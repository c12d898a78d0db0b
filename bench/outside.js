'use strict';
const { outside } = require('../scripts/outside.js');

const peers = outside({
  '@minify-html/node': '0.18.1',
  esbuild: '0.28.2',
  gulp: '5.0.1',
  'gulp-clean-css': '4.3.0',
  'gulp-htmlmin': '5.0.1',
  'gulp-if': '3.0.0',
  'gulp-terser': '2.1.0',
  'gulp-useref': '5.0.0',
  htmlprocessor: '0.3.3',
  'inline-source': '8.0.3',
  lightningcss: '1.33.0',
  postcss: '8.5.6',
  rolldown: '1.5.1',
  'startbootstrap-sb-admin-2': '4.1.4',
  terser: '5.51.4',
  'clean-css': '5.3.3',
  'inline-html': '1.2.0',
  useref: '1.4.4',
});

/** Its JSON parser breaks on later versions of this library. */
const parcel = () => outside({ parcel: '2.16.4' }, { '@lezer/lr': '1.4.2' });

/** The path of its program. */
function bun() {
  const name = `@oven/bun-${process.platform}-${process.arch.replace('arm64', 'aarch64')}`;
  return outside({ [name]: '1.5.0' }).file(name, 'bin', 'bun');
}

module.exports = { bun, parcel, requirePeer: peers.require, importPeer: peers.import, packageFile: peers.file };
