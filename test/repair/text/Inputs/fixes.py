"""Check that `--fix` gives the text that was meant, byte for byte.

usage: fixes.py CASES PARSER...

A case is a line `BROKEN  =>  MEANT`, in which `<NL>` is a line end and `<TAB>`
a tab. Lines that start with `#` are comments.
"""
import subprocess
import sys
from pathlib import Path


def fix(parser, text):
    return subprocess.run(
        [*parser, "--fix"], input=text, capture_output=True, encoding="utf-8"
    )


def main():
    cases, *parser = sys.argv[1:]
    failed = checked = 0
    for line in Path(cases).read_text("utf-8").splitlines():
        if not line or line.startswith("#"):
            continue
        line = line.replace("<NL>", "\n").replace("<TAB>", "\t")
        broken, meant = line.split("  =>  ")
        result = fix(parser, broken)
        checked += 1
        if result.returncode != 1 or result.stdout != meant:
            failed += 1
            print(f"{broken!r} gives {result.stdout!r}\n{result.stderr}")
    sys.exit(failed != 0 or checked == 0)


main()
