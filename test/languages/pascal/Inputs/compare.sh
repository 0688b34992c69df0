#!/bin/sh
# Usage: compare.sh SCRATCH COMMAND...
# The command must accept sample.pas, and refuse it after each line of
# mistakes.sed. A time-out is neither.
inputs=$(dirname "$0")
file=$1/sample.pas
mkdir -p "$1"
shift
cp "$inputs/sample.pas" "$file"
timeout 20 "$@" "$file" || exit 1
while IFS= read -r mistake; do
  sed "$mistake" "$inputs/sample.pas" > "$file"
  timeout 20 "$@" "$file"
  [ $? -eq 1 ] || { echo "not refused: $mistake" >&2; exit 1; }
done < "$inputs/mistakes.sed"
