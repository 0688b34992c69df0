"""Compares parse-lua's verdicts with luac's, on files and their mutants."""

import argparse
import pathlib
import random
import re
import subprocess
import sys

TOKEN = re.compile(
    rb"""(?P<comment>--\[(=*)\[.*?\]\2\]|--[^\n]*)
       | \[(=*)\[.*?\]\3\] | "(?:\\.|[^"\\])*" | '(?:\\.|[^'\\])*'
       | \d[\w.]* | \w+ | \.\.\.? | [<>=~]= | :: | // | << | >> | \S""",
    re.S | re.X)
VOCABULARY = b"""and break do else elseif end false for function goto if in
    local nil not or repeat return then until while + - * // ^ # ~ << == < > =
    ( ) { } [ ] :: ; : , . .. ... x 1 0x "s" " [[ ]] --[[""".split()
NOT_SYNTAX = re.compile(
    rb"no visible label|break outside|already defined|jumps into the scope"
    rb"|unknown attribute|to const variable|multiple to-be-closed"
    rb"|outside a vararg|too many|overflow")


def mutate(text, rng):
    spans = [m.span() for m in TOKEN.finditer(text) if not m["comment"]]
    begin, end = rng.choice(spans or [(0, 0)])
    word = rng.choice(VOCABULARY)
    new = rng.choice([b"", word, word + b" " + text[begin:end]])
    return text[:begin] + b" " + new + b" " + text[end:]


def luac_accepts(path):
    """None if luac stops at something other than syntax."""
    run = subprocess.run(["luac5.4", "-p", path], capture_output=True)
    return None if NOT_SYNTAX.search(run.stderr) else run.returncode == 0


def main():
    options = argparse.ArgumentParser(description=__doc__)
    options.add_argument("--files", type=int, help="use only this many")
    options.add_argument("--mutants", type=int, default=0, help="a file")
    options.add_argument("scratch", type=pathlib.Path)
    options.add_argument("roots", type=pathlib.Path, nargs="+")
    args = options.parse_args()

    rng = random.Random(1)
    paths = sorted(path for root in args.roots for path in root.rglob("*")
                   if path.suffix in (".lua", ".nse"))
    verdicts = {True: 0, False: 0, None: 0}
    for path in rng.sample(paths, args.files or len(paths)):
        text = path.read_bytes()
        for case in [text] + [mutate(text, rng) for _ in range(args.mutants)]:
            args.scratch.write_bytes(case)
            expected = luac_accepts(args.scratch)
            verdicts[expected] += 1
            run = subprocess.run(["parse-lua", "--repair=none", args.scratch],
                                 capture_output=True)
            if expected is not None and run.returncode != int(not expected):
                sys.exit(f"disagreement on {args.scratch}, made from {path}")
    print(f"{verdicts[True]} accepted, {verdicts[False]} refused, "
          f"{verdicts[None]} left out")


main()
