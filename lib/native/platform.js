'use strict';
const fs = require('node:fs');

/** Node's diagnostic report would tell too, but takes longer than a small build. */
function isMusl() {
  try {
    return fs.readFileSync('/proc/self/maps', 'utf8').includes('/ld-musl-');
  } catch {
    return fs.existsSync('/etc/alpine-release');
  }
}

/** In napi-rs's spelling: `linux-x64-gnu`, `darwin-arm64`, `win32-x64-msvc`. */
function platformName() {
  const { platform, arch } = process;
  if (platform === 'linux') return `linux-${arch}-${isMusl() ? 'musl' : 'gnu'}`;
  return platform === 'win32' ? `win32-${arch}-msvc` : `${platform}-${arch}`;
}

exports.platform = platformName();
exports.addonFile = `groundup-native.${exports.platform}.node`;
