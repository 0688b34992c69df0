#!/bin/sh
# Usage: check.sh GRAMMARS_DIR HIGHLIGHT_COMMAND...
set -eu
grammars=$1
shift

# The editor knows each directive of the grammar language, in either case.
grep -o '"%[a-z0-9]*"' "$grammars/llgen/llgen.llg" | tr -d '"' | sort -u > lower
grep -qx %productions lower
{ cat lower; tr '[:lower:]' '[:upper:]' < lower; } > directives.llg
"$@" directives.llg > actual
sed 's/.*/«directive &»/' directives.llg | diff - actual

# In real grammars nothing shows as an error, and no item runs on past its end.
set -- "$@" "$grammars/llgen/llgen.llg" "$grammars/lua/lua.llg" \
  "$grammars/desk/desk.llg"
"$@" > actual
! grep -E '«error|^[A-Za-z_]+ *::=|^%|^«[a-z]* [A-Za-z_]+ *::=' actual
