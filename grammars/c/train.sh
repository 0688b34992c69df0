#!/bin/sh
# Rebuilds c.model. Needs build/bin, gcc and Debian's libstb-dev.
# usage: train.sh PAIRS.jsonl [--evaluate ...]
set -eu
here=$(dirname "$0")
bin=${LLGEN_BIN:-$here/../../build/bin}
pairs=${1:?usage: train.sh PAIRS.jsonl [--evaluate ...]}
shift

samples=$(mktemp -d)
trap 'rm -rf "$samples"' EXIT
for library in image truetype vorbis; do
  echo "#include <stb/stb_$library.h>" |
    gcc -E -P -xc -DSTBI_NO_SIMD -DSTB_IMAGE_IMPLEMENTATION \
      -DSTB_TRUETYPE_IMPLEMENTATION - >"$samples/$library.c"
done

"$bin/llgen-train" "$here/c.llg" --parser="$bin/parse-c" --pairs="$pairs" \
  "$samples"/*.c -o "$here/c.model" "$@" --note="Made by train.sh from:
- the TRACER data set (Ahmed, Kumar, Karkare, Kar and Gulwani, ICSE-SEET 2018),
  collected with Prutor (Das et al. 2016); Apache-2.0
- stb_image, stb_truetype and stb_vorbis by Sean Barrett and contributors;
  public domain or MIT"
