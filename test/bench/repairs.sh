#!/bin/sh
# Prints the table of methods and compilers in docs/ranked-repair.md.
# The compilers take some minutes each.
# usage: repairs.sh SHARED_DIR
set -eu
root=$(dirname "$0")/../..
shared=${1:?usage: repairs.sh SHARED_DIR}
pairs=$shared/corpus/student-c/pairs.jsonl

for option in --repair=panic --repair=fmq --repair=least-cost \
  --repair=burke-fisher --no-model --repair=ranked; do
  echo "$option"
  "$root/grammars/c/train.sh" "$pairs" --evaluate "$option"
done
for compiler in gcc clang-14; do
  echo "$compiler"
  "$shared/tools/score-repairs" "$pairs" -- \
    python3 "$root/test/bench/fixits.py" "$compiler"
done
