"""Makes a C compiler act like `parse-c --fix`, by applying its fix-it hints.

usage: fixits.py COMPILER FILE
"""
import re
import subprocess
import sys
from pathlib import Path

FIX = re.compile(rb'^fix-it:".*":\{(\d+):(\d+)-(\d+):(\d+)\}:"(.*)"$', re.M)

compiler, path = sys.argv[1:]
run = subprocess.run([compiler, "-fsyntax-only", "-w", "-std=gnu99",
                      "-fdiagnostics-parseable-fixits", path],
                     capture_output=True)
text = Path(path).read_bytes()
starts = [0, 0] + [found.end() for found in re.finditer(rb"\r\n?|\n", text)]
fixes = {(starts[int(line)] + int(column) - 1,
          starts[int(end_line)] + int(end_column) - 1,
          new.decode("unicode_escape").encode("latin-1"))
         for line, column, end_line, end_column, new
         in FIX.findall(run.stderr)}
for begin, end, new in sorted(fixes, reverse=True):
    text = text[:begin] + new + text[end:]
sys.stdout.buffer.write(text)
sys.stderr.buffer.write(run.stderr)
sys.exit(run.returncode)
