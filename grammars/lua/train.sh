#!/bin/sh
# Rebuilds lua.model. Needs build/bin and Debian's lua-penlight.
set -eu
here=$(dirname "$0")
bin=${LLGEN_BIN:-$here/../../build/bin}

"$bin/llgen-train" "$here/lua.llg" \
  /usr/share/lua/5.1/pl/*.lua -o "$here/lua.model" "$@" \
  --note="Made by train.sh from Penlight, by Steve Donovan and contributors; MIT"
