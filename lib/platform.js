'use strict';
const fs = require('node:fs');

/** The name of this machine's addon, in napi-rs's spelling: `linux-x64-gnu`, `darwin-arm64`, `win32-x64-msvc`. */
function platformName() {
  const { platform, arch } = process;
  if (platform === 'linux') {
    const isMusl =
      fs.existsSync(`/lib/ld-musl-${arch === 'arm64' ? 'aarch64' : 'x86_64'}.so.1`) && !fs.existsSync('/lib64');
    return `linux-${arch}-${isMusl ? 'musl' : 'gnu'}`;
  }
  return platform === 'win32' ? `win32-${arch}-msvc` : `${platform}-${arch}`;
}

exports.addonFile = `groundup-native.${platformName()}.node`;
