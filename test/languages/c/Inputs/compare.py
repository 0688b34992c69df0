"""Compares parse-c's verdicts with GCC's and Clang's, on files and mutants.

The files must be preprocessed. A case is valid if both compilers accept it,
and broken if both refuse it and Clang blames its syntax. The other cases,
where they disagree or only the meaning is wrong, say nothing of a grammar.
"""

import argparse
import collections
import pathlib
import random
import re
import subprocess
import sys

TOKEN = re.compile(
    rb"""(?P<directive>^\#.*)
       | [LuU8]*(?:"(?:\\.|[^"\\\n])*" | '(?:\\.|[^'\\\n])*')
       | \.?\d(?:[eEpP][-+]|[\w.])* | \w+ | \.\.\. | -> | \+\+ | -- | && | \|\|
       | <<=? | >>=? | [-+*/%&|^<>=!]= | \S""", re.M | re.X)
VOCABULARY = b"""( ) [ ] { } ; , : . ... ? = += == * & + ++ ! -> x 1 "s" 'c'
    if else while do for switch case default return goto break sizeof int void
    const static typedef struct enum asm __attribute__((unused))""".split()
GCC = ["gcc", "-std=gnu17", "-fsyntax-only", "-w", "-xcpp-output"]
CLANG = ["clang-14", "-std=gnu17", "-fsyntax-only", "-w", "-xcpp-output",
         "-fdiagnostics-show-category=name", "-ferror-limit=0"]
SYNTAX = re.compile(rb"error: (.*\[(?:Parse|Lexical or Preprocessor) Issue\])")


def mutants(text, count, rng):
    """Yields `text` with one token deleted, replaced or inserted."""
    spans = count and [m.span() for m in TOKEN.finditer(text)
                       if not m["directive"]]
    for _ in range(count if spans else 0):
        begin, end = rng.choice(spans)
        word = rng.choice(VOCABULARY)
        new = rng.choice([b"", word, word + b" " + text[begin:end]])
        before = text[:begin].rpartition(b"\n")[2][-40:]
        after = text[end:].partition(b"\n")[0][:30]
        yield (text[:begin] + b" " + new + b" " + text[end:],
               b"%s{{%s => %s}}%s" % (before, text[begin:end], new, after))


def run(command, path):
    return subprocess.run([*command, path], capture_output=True)


def judge(parser, path):
    """The outcome and its reason. Clang is slow, so it runs only if needed."""
    ours = run([parser, "--repair=none"], path)
    if ours.returncode not in (0, 1):
        sys.exit(f"{parser} exits with {ours.returncode} on {path}")
    accepted = ours.returncode == 0
    if accepted == (run(GCC, path).returncode == 0):
        return "accepted" if accepted else "refused", b""
    clang = run(CLANG, path)
    if not accepted and clang.returncode == 0:
        return "wrongly refused", ours.stderr.partition(b"\n")[0]
    if accepted and (error := SYNTAX.search(clang.stderr)):
        return "wrongly accepted", error[1]
    return "left out", b""


def main():
    options = argparse.ArgumentParser(description=__doc__)
    options.add_argument("--parser", default="parse-c")
    options.add_argument("--mutants", type=int, default=0, help="a file")
    options.add_argument("--seed", type=int, default=1)
    options.add_argument("scratch", type=pathlib.Path)
    options.add_argument("files", type=pathlib.Path, nargs="+")
    args = options.parse_args()

    rng = random.Random(args.seed)
    counts = collections.Counter()
    for path in args.files:
        text = path.read_bytes()
        cases = mutants(text, args.mutants, rng)
        for case, edit in cases if args.mutants else [(text, b"")]:
            args.scratch.write_bytes(case)
            outcome, reason = judge(args.parser, args.scratch)
            counts[outcome] += 1
            if reason:
                print(f"{path}: {outcome}:", (edit + b" " + reason).decode(
                    "ascii", "backslashreplace"), flush=True)
    print(", ".join(f"{counts[outcome]} {outcome}" for outcome in (
        "accepted", "refused", "left out", "wrongly accepted",
        "wrongly refused")))


main()
