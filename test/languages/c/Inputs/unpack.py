"""Writes each pair of a JSON Lines file as ID.broken.c and ID.fixed.c."""
import json
import sys
from pathlib import Path

for line in Path(sys.argv[1]).read_text().splitlines():
    pair = json.loads(line)
    for side in ("broken", "fixed"):
        Path(f"{pair['id']}.{side}.c").write_text(pair[side], "latin-1")
