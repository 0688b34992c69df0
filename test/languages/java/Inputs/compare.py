"""Compares parse-java's verdicts with those of javac's parser.

The cases are files, or mutants of them with one token changed. An argument may
also be a zip archive of files. Each difference is printed with the message of
the side that refuses the case.
"""

import argparse
import collections
import itertools
import pathlib
import random
import re
import subprocess
import sys
import zipfile

TOKEN = re.compile(
    rb"""(?P<comment>//[^\r\n]* | /\*.*?\*/)
       | "{3}(?:\\.|.)*?"{3} | "(?:\\.|[^"\\])*" | '(?:\\.|[^'\\])*'
       | \.?\d(?:[eEpP][-+]|[\w.])* | [\w$\x80-\xFF]+ | \.\.\. | -> | ::
       | \+\+ | -- | && | \|\| | <<=? | >>>?= | [-+*/%&|^<>=!]= | \S""",
    re.S | re.X)
VOCABULARY = b"""( ) [ ] { } < > ; , : . ... :: -> @ ? = += == * & + ++ ! x 1
    "s" 'c' null this super new instanceof if else while do for switch case
    default return break throw throws try catch finally int void var final
    static public class interface enum record extends implements import
    yield""".split()
BATCH = 200


def read(paths, count, rng):
    """Yields the name and the text of `count` of the files, or of all."""
    files = []
    for path in paths:
        if zipfile.is_zipfile(path):
            archive = zipfile.ZipFile(path)
            files += [zipfile.Path(archive, name)
                      for name in sorted(archive.namelist())
                      if name.endswith(".java")]
        else:
            files.append(path)
    for file in rng.sample(files, count) if count else files:
        yield getattr(file, "at", file), file.read_bytes()


def mutants(text, count, rng):
    """Yields `text` with one token deleted, replaced or inserted."""
    spans = [m.span() for m in TOKEN.finditer(text) if not m["comment"]]
    for _ in range(count if spans else 0):
        begin, end = rng.choice(spans)
        word = rng.choice(VOCABULARY)
        new = rng.choice([b"", word, word + b" " + text[begin:end]])
        before = text[:begin].rpartition(b"\n")[2].lstrip()[-40:]
        after = text[end:].partition(b"\n")[0][:30]
        yield (text[:begin] + b" " + new + b" " + text[end:],
               b"%s{{%s => %s}}%s" % (before, text[begin:end], new, after))


def our_errors(parser, paths):
    """By file, the message of its error, or an empty one."""
    run = subprocess.run([*parser, "--repair=none", *paths],
                         stderr=subprocess.PIPE, text=True, errors="replace")
    if run.returncode not in (0, 1):
        sys.exit(f"{parser[0]} exits with {run.returncode}:\n{run.stderr}")
    errors = dict(re.findall(r"^(.+?):\d+:\d+: error: (.*)", run.stderr, re.M))
    return [errors.get(path, "") for path in paths]


def their_errors(javac, paths):
    print(*paths, sep="\t", file=javac.stdin, flush=True)
    lines = [javac.stdout.readline() for _ in paths]
    if not all(lines):
        sys.exit("javac has stopped")
    return [line.strip() for line in lines]


def main():
    options = argparse.ArgumentParser(description=__doc__)
    options.add_argument("--parser", default="parse-java", type=str.split)
    options.add_argument("--java", default="java", help="that of a JDK 17")
    options.add_argument("--files", type=int, default=0, help="a random share")
    options.add_argument("--mutants", type=int, default=0, help="a file")
    options.add_argument("--seed", type=int, default=1)
    options.add_argument("--agree", type=float, default=100, metavar="PERCENT",
                         help="fail if fewer verdicts are the same")
    options.add_argument("scratch", type=pathlib.Path, help="a folder")
    options.add_argument("paths", type=pathlib.Path, nargs="+")
    args = options.parse_args()

    rng = random.Random(args.seed)
    cases = ((name, *case) for name, text in read(args.paths, args.files, rng)
             for case in (mutants(text, args.mutants, rng) if args.mutants
                          else [(text, b"")]))
    args.scratch.mkdir(exist_ok=True)
    oracle = pathlib.Path(__file__).with_name("Verdicts.java")
    counts = collections.Counter()
    with subprocess.Popen([args.java, "-XX:+UseSerialGC", oracle], text=True,
                          stdin=subprocess.PIPE,
                          stdout=subprocess.PIPE) as javac:
        while batch := list(itertools.islice(cases, BATCH)):
            paths = [f"{args.scratch}/{i}.java" for i in range(len(batch))]
            for path, (_, text, _) in zip(paths, batch):
                pathlib.Path(path).write_bytes(text)
            for (name, _, edit), ours, theirs in zip(
                    batch, our_errors(args.parser, paths),
                    their_errors(javac, paths)):
                outcome = "refused" if ours else "accepted"
                if bool(ours) != bool(theirs):
                    outcome = "only we " + outcome
                    print(f"{name}: {outcome}:",
                          edit.decode("ascii", "backslashreplace"),
                          ours or theirs, flush=True)
                counts[outcome] += 1
    print(", ".join(f"{counts[outcome]} {outcome}" for outcome in (
        "accepted", "refused", "only we accepted", "only we refused")))
    same = counts["accepted"] + counts["refused"]
    sys.exit(100 * same < args.agree * sum(counts.values()))


main()
