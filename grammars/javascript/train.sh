#!/bin/sh
# Rebuilds javascript.model. Needs build/bin, and npm to fetch two packages.
set -eu
here=$(dirname "$0")
bin=${LLGEN_BIN:-$here/../../build/bin}
export LC_ALL=C

src=$(mktemp -d)
trap 'rm -rf "$src"' EXIT
for package in svelte@4.2.0 three@0.150.1; do
  archive=$(npm pack --silent --pack-destination "$src" "$package")
  tar -xzf "$src/$archive" -C "$src" package/src
done

"$bin/llgen-train" "$here/javascript.llg" --max-grams=10000 \
  "$src"/package/src/*/*.js "$src"/package/src/*/*/*.js "$src"/package/src/*/*/*/*.js \
  -o "$here/javascript.model" "$@" \
  --note="Made by train.sh from Svelte 4.2.0, by its contributors, and three.js r150, by
its authors; both MIT"
