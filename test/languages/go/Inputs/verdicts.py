"""The oracle of compare.py: prints what the given gofmt says of each file."""

import subprocess
import sys

# A //line comment may rename a file in gofmt's messages, so each has its run.
for line in sys.stdin:
    for path in line.rstrip("\n").split("\t"):
        run = subprocess.run([sys.argv[1], "-l", path], capture_output=True)
        error = run.stderr.partition(b"\n")[0].partition(b" ")[2] or b"refused"
        print(ascii(error)[1:] if run.returncode else "", flush=True)
