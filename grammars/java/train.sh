#!/bin/sh
# Rebuilds java.model. Needs build/bin, unzip and Debian's openjdk-17-source.
set -eu
here=$(dirname "$0")
bin=${LLGEN_BIN:-$here/../../build/bin}
export LC_ALL=C

src=$(mktemp -d)
trap 'rm -rf "$src"' EXIT
unzip -q /usr/lib/jvm/openjdk-17/lib/src.zip 'java.base/java/*' 'jdk.javadoc/*' -d "$src"

"$bin/llgen-train" "$here/java.llg" --max-grams=10000 \
  "$src"/java.base/java/io/*.java "$src"/java.base/java/util/*.java \
  "$src"/java.base/java/util/stream/*.java \
  "$src"/jdk.javadoc/jdk/javadoc/internal/doclets/formats/html/*.java \
  -o "$here/java.model" "$@" \
  --note="Made by train.sh from OpenJDK 17's sources, by Oracle and contributors;
GPL-2.0 with the Classpath exception"
