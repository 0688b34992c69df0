"""Damages tour.rusty at each token, and looks for false errors about names.

usage: damage-names.py FOLDER COUNT|all

Each token is deleted, doubled and swapped with the next. It is also replaced
by COUNT other tokens, and has each of those put before it.
"""
import collections
import json
import random
import re
import subprocess
import sys
from pathlib import Path

NAME_CODES = {"unknown-name", "unknown-type", "unknown-field",
              "duplicate-name"}
PLANTED = "fn other() { planted }\n\n"

folder, count = Path(sys.argv[1]), sys.argv[2]
program = (folder / "tour.rusty").read_text()
rules = (folder / "rusty.llg").read_text().split("%productions")[1]
literals = re.findall(r'"([^"]+)"', re.sub(r"//.*", "", rules))
others = sorted({*literals, '"', "fresh", "7", "@"})


def leaves(node):
    if "token" in node:
        yield node["range"]
    for child in node.get("children", ()):
        yield from leaves(child)


def damages():
    tree = subprocess.check_output(["rusty-check", "--tree=json"], text=True,
                                   input=program)
    *tokens, end = leaves(json.loads(tree))
    rng = random.Random(1)
    for (begin, stop), (after, last) in zip(tokens, [*tokens[1:], end]):
        head, own, tail = program[:begin], program[begin:stop], program[stop:]
        yield head + tail
        yield f"{head}{own} {own}{tail}"
        yield (head + program[after:last] + program[stop:after] + own
               + program[last:])
        for other in (others if count == "all"
                      else rng.sample(others, int(count))):
            yield f"{head} {other} {tail}"
            yield f"{head} {other} {own}{tail}"


texts = {f"{n}.rusty": PLANTED + text for n, text in enumerate(damages())}
for name, text in texts.items():
    Path(name).write_text(text)
run = subprocess.run(["rusty-check", "--diagnostics=json", *texts],
                     stderr=subprocess.PIPE)
assert run.returncode == 1, run.stderr[-500:]
by_file = collections.defaultdict(list)
for diagnostic in json.loads(run.stderr):
    by_file[diagnostic["file"]].append(diagnostic)

broken = kept = 0
false = []
for name, found in by_file.items():
    about_names = [d["message"] for d in found if d["code"] in NAME_CODES]
    # Damage that leaves a sentence is no syntax error, and is not repaired.
    if len(about_names) < len(found):
        broken += 1
        kept += "unknown name 'planted'" in about_names
        false += [f"{name}: {text}" for text in about_names
                  if "planted" not in text]
print(f"{broken} of {len(texts)} have a syntax error; {len(false)} false "
      f"errors; the true one is reported in {kept}", *false[:40], sep="\n")
assert not false and broken > len(texts) / 2 and kept > broken * 2 / 3
