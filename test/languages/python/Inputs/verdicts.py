"""The oracle of compare.py: prints what ast.parse says of each file."""

import ast
import pathlib
import sys
import warnings

warnings.simplefilter("ignore")
for line in sys.stdin:
    for path in line.rstrip("\n").split("\t"):
        try:
            ast.parse(pathlib.Path(path).read_bytes())
            print(flush=True)
        except (SyntaxError, ValueError, RecursionError, MemoryError) as error:
            print(ascii(str(error)), flush=True)
