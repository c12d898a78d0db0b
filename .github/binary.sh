#!/bin/sh
# Builds the binary to publish for this machine, and runs the tests that need neither a browser nor Unix.
set -eu

if command -v apk >/dev/null; then apk add --no-cache build-base curl; fi
if ! command -v rustup >/dev/null; then
  curl --proto '=https' -sSf https://sh.rustup.rs | sh -s -- -y --default-toolchain none
  . "$HOME/.cargo/env"
fi
rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal

npm ci --ignore-scripts
npm run compile
node --test __test__/platform.test.js __test__/useref.test.js __test__/rebuilds.test.js __test__/node.test.js
