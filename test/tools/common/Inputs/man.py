"""usage: man.py PAGES BIN"""
import re
import subprocess
import sys
from pathlib import Path

# install.md describes these once for all tools.
COMMON = {"h", "help", "version"}
OPTION = r"(?<![\w-])--?([a-zA-Z][\w-]*)"

pages, tools = map(Path, sys.argv[1:])
names = sorted(tool.name for tool in tools.glob("llgen*"))
assert names and names == sorted(page.stem for page in pages.glob("*.1"))

for name in names:
    page = pages / f"{name}.1"
    groff = subprocess.run(["groff", "-man", "-ww", "-Tutf8", "-z", page],
                           capture_output=True, text=True, check=True)
    assert not groff.stderr, groff.stderr

    usage = subprocess.check_output([name, "--help"], text=True)
    offered = set(re.findall(rf"^ {{2,6}}{OPTION}", usage, re.M))
    section = re.search(r"^\.SH OPTIONS\n(.*?)^\.SH", page.read_text(),
                        re.M | re.S)
    assert section, f"{name} has no options"
    tags = " ".join(re.findall(r"^\.TP\n(.*)", section[1], re.M))
    described = set(re.findall(OPTION, re.sub(r"\\(f.|%)?", "", tags)))
    assert offered - COMMON == described - COMMON, (name, offered, described)
