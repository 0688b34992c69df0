"""Damage a sample at seeded places, and check what each method makes of it.

usage: damage.py SAMPLE COUNT SCRATCH PARSER...

The fixed text must be valid, and must have the tree that the repair gave. The
leaves of that tree must give back the damaged text.
"""
import json
import random
import re
import subprocess
import sys
from pathlib import Path

METHODS = ["panic", "fmq", "least-cost", "burke-fisher", "ranked"]


def damage(rng, text):
    pieces = re.findall(r"\w+|\s+|.", text, re.S)
    solid = [i for i, piece in enumerate(pieces) if not piece.isspace()]
    for _ in range(rng.randint(1, 3)):
        at, other = rng.choice(solid), pieces[rng.choice(solid)]
        pieces[at] = rng.choice(["", other, other + " " + pieces[at]])
    return "".join(pieces)


def nodes(tree):
    pending = [tree]
    while pending:
        node = pending.pop()
        yield node
        pending.extend(reversed(node.get("children", [])))


def shape(tree):
    return [(n.get("rule"), n.get("alternative"), n.get("label"),
             n.get("token"), n.get("text"))
            for n in nodes(tree) if not n.get("deleted")]


def source(tree):
    return "".join(n["trivia"] + ("" if n.get("inserted") else n["text"])
                   for n in nodes(tree) if "token" in n)


def check(parser, path, text):
    def run(text, codes, *options):
        path.write_bytes(text.encode())
        done = subprocess.run([*parser, *options, str(path)],
                              capture_output=True, timeout=60)
        assert done.returncode in codes, (parser, path, done.stderr)
        return done.stdout.decode()

    tree = json.loads(run(text, (0, 1), "--tree=json"))
    assert source(tree) == text, (parser, path)
    fixed = run(text, (0, 1), "--fix")
    again = json.loads(run(fixed, (0,), "--tree=json"))
    assert shape(tree) == shape(again), (parser, text, fixed)


def main(sample, count, scratch, *parser):
    rng = random.Random(4)
    text = Path(sample).read_text()
    for i in range(int(count)):
        method = METHODS[i % len(METHODS)]
        check([*parser, "--repair=" + method], Path(scratch),
              damage(rng, text))


main(*sys.argv[1:])
