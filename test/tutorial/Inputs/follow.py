"""Follows a page: saves its files, runs its commands, checks the output."""
import pathlib
import re
import subprocess
import sys

BLOCK = re.compile(r"(?:Save this as `(\S+)`:\n\n)?^```(\w*)\n(.*?)^```$",
                   re.M | re.S)

page = pathlib.Path(sys.argv[1]).read_text()
commands = 0
for name, language, body in BLOCK.findall(page):
    if name:
        pathlib.Path(name).parent.mkdir(exist_ok=True)
        pathlib.Path(name).write_text(body)
    if language != "console":
        continue
    for step in re.split(r"^\$ ", body, flags=re.M)[1:]:
        command, expected = step.split("\n", 1)
        actual = subprocess.run(command, shell=True, text=True,
                                stdout=subprocess.PIPE,
                                stderr=subprocess.STDOUT).stdout
        if actual != expected:
            sys.exit(f"$ {command}\n{actual}but the page has:\n{expected}")
        commands += 1

if not commands:
    sys.exit("the page has no commands")
