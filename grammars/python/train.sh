#!/bin/sh
# Rebuilds python.model. Needs build/bin and Debian's libpython3.11-stdlib.
# usage: train.sh PAIRS.jsonl [--evaluate ...]
set -eu
here=$(dirname "$0")
bin=${LLGEN_BIN:-$here/../../build/bin}
pairs=${1:?usage: train.sh PAIRS.jsonl [--evaluate ...]}
shift
export LC_ALL=C

# These authors often changed more than the error, so few fixes have the default's
# chance of being exact.
"$bin/llgen-train" "$here/python.llg" --pairs="$pairs" --sure=85 --max-grams=14000 \
  /usr/lib/python3.11/[a-f]*.py -o "$here/python.model" "$@" \
  --note="Made by train.sh from:
- posts on Stack Overflow and their authors' later edits; CC BY-SA. Collected by
  Wong, Salimi, Chowdhury and Hindle (Syntax and Stack Overflow, 2019), and taken
  from Breandan Considine's cstk
- Python 3.11's standard library, by the Python Software Foundation; PSF-2.0"
