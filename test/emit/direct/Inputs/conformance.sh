#!/bin/sh
# Usage: conformance.sh CORPUS OUTPUT PARSER...
# Leaves the repaired text and the diagnostics of each invalid file in OUTPUT.
corpus=$1
output=$2
shift 2
rm -rf "$output"
mkdir -p "$output"

count() { echo $#; }

"$@" "$corpus"/y_*.json && echo "accepted $(count "$corpus"/y_*.json)"

refused=0
for file in "$corpus"/n_*.json; do
  fixed=$output/${file##*/}
  "$@" --fix "$file" >"$fixed" 2>"$fixed.err"
  [ $? -eq 1 ] && refused=$((refused + 1))
done
echo "refused $refused"

"$@" "$output"/*.json && echo "mended $(count "$output"/*.json)"
