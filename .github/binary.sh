#!/bin/sh
# Builds the binary to publish for this machine, and runs the tests that need neither a browser nor Unix.
set -eu

if command -v apk >/dev/null; then apk add --no-cache build-base curl; fi
if command -v dnf >/dev/null; then dnf -y module enable nodejs:20 && dnf -y install nodejs npm gcc binutils; fi
if ! command -v rustup >/dev/null; then
  curl --proto '=https' -sSf https://sh.rustup.rs | sh -s -- -y --default-toolchain none
  . "$HOME/.cargo/env"
fi
rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal

npm ci --ignore-scripts
npm run compile
for binary in groundup-native.linux-*-gnu.node; do
  [ -f "$binary" ] || continue
  newest=$(objdump -T "$binary" | grep -o 'GLIBC_2\.[0-9]*' | cut -d . -f 2 | sort -n | tail -n 1)
  [ "$newest" -le 28 ] || { echo "$binary needs glibc 2.$newest"; exit 1; }
done
cargo test --locked --lib
node --test __test__/native/platform.test.js __test__/native/node.test.js __test__/api/useref.test.js __test__/tools/rebuilds.test.js
# These have the disks that Linux needs a stand-in for.
[ "$(uname)" = Linux ] || node --test __test__/build/blind-disk.test.js
