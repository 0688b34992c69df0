#!/bin/sh
# Usage: exits.sh CODE COMMAND...
want=$1
shift
"$@"
got=$?
[ "$got" -eq "$want" ] && exit 0
echo "exit code $got, expected $want" >&2
exit 1
