#!/bin/sh
# Rebuilds go.model. Needs build/bin and Debian's golang-1.19-src.
set -eu
here=$(dirname "$0")
bin=${LLGEN_BIN:-$here/../../build/bin}
export LC_ALL=C

src=/usr/share/go-1.19/src
"$bin/llgen-train" "$here/go.llg" --max-grams=10000 \
  "$src"/encoding/*/*.go "$src"/compress/*/*.go "$src"/cmd/go/internal/[a-m]*/*.go \
  -o "$here/go.model" "$@" \
  --note="Made by train.sh from Go 1.19's sources, by the Go Authors; BSD-3-Clause"
