"""Compares the verdicts of a shipped parser and of its language's own.

The cases are files, or mutants of them with one token or line changed. An
argument may also be a folder or a zip archive of files. Each difference is
printed with the message of the side that refuses the case.
"""

import argparse
import collections
import dataclasses
import itertools
import json
import pathlib
import random
import re
import subprocess
import sys
import zipfile
from typing import Callable, Iterator, Optional

BATCH = 200
# A text, and how it differs from its file.
Mutant = tuple[bytes, bytes]


@dataclasses.dataclass
class Language:
    """What a language's compare.py passes to main()."""

    name: str
    suffix: str
    # Finds the tokens. A match of its group `comment` is none.
    token: re.Pattern[bytes]
    # The tokens that a mutant may gain.
    vocabulary: list[bytes]
    # The program that the oracle needs. The option of this name replaces it.
    tool: str
    # From that program, the oracle's command. The oracle reads lines of paths
    # with tabs between them, and for each path prints a line and flushes it.
    # The line has the file's error, or is empty.
    oracle: Callable[[str], list[str]]
    # Whether some mutants break, join, indent or dedent a line.
    has_lines: bool = False


def read(language: Language, paths: list[pathlib.Path], count: int,
         rng: random.Random) -> Iterator[tuple[str, bytes]]:
    """Yields the name and the text of `count` of the files, or of all."""
    files: list[pathlib.Path | zipfile.Path] = []
    for path in paths:
        if path.is_dir():
            files += filter(pathlib.Path.is_file,
                            sorted(path.rglob("*" + language.suffix)))
        elif path.suffix != language.suffix and zipfile.is_zipfile(path):
            archive = zipfile.ZipFile(path)
            files += [zipfile.Path(archive, name)
                      for name in sorted(archive.namelist())
                      if name.endswith(language.suffix)]
        else:
            files.append(path)
    for file in rng.sample(files, count) if count else files:
        yield getattr(file, "at", str(file)), file.read_bytes()


def change_token(language: Language, text: bytes, begin: int, end: int,
                 rng: random.Random) -> tuple[int, int, bytes]:
    """Deletes or replaces a token, or inserts one before it."""
    word = rng.choice(language.vocabulary)
    new = rng.choice([b"", word, word + b" " + text[begin:end]])
    # Blanks keep the tokens apart, but must not indent the line.
    if text[begin - 1:begin].strip():
        new = b" " + new
    elif not new:
        return begin, end + (text[end:end + 1] == b" "), new
    return begin, end, new + b" "


def change_line(text: bytes, begin: int,
                rng: random.Random) -> tuple[int, int, bytes]:
    """Breaks, joins or shifts the line of the token at `begin`."""
    start = text.rfind(b"\n", 0, begin) + 1
    margin = re.compile(rb"[ \t]*").match(text, start)[0]
    first = start + len(margin)
    return rng.choice([
        (begin, begin, b"\n" + margin),
        (max(start - 1, 0), first, b" "),
        (first, first, rng.choice([b" ", b"    ", b"\t"])),
        (start, min(first, start + rng.choice([1, 4, 8])), b"")])


def mutants(language: Language, text: bytes, count: int,
            rng: random.Random) -> Iterator[Mutant]:
    spans = [m.span() for m in language.token.finditer(text)
             if not m["comment"]]
    for _ in range(count if spans else 0):
        begin, end = rng.choice(spans)
        if language.has_lines and rng.random() < 0.25:
            begin, end, new = change_line(text, begin, rng)
        else:
            begin, end, new = change_token(language, text, begin, end, rng)
        before = text[:begin].rpartition(b"\n")[2].lstrip()[-40:]
        after = text[end:].partition(b"\n")[0][:30]
        yield (text[:begin] + new + text[end:],
               b"%s{{%s => %s}}%s" % (before, text[begin:end], new, after))


def our_errors(parser: list[str], paths: list[str]) -> list[str]:
    """By file, the message of its error, or an empty one."""
    run = subprocess.run([*parser, "--repair=none", *paths],
                         stderr=subprocess.PIPE, text=True, errors="replace")
    if run.returncode not in (0, 1):
        sys.exit(f"{parser[0]} exits with {run.returncode}:\n{run.stderr}")
    errors = dict(re.findall(r"^(.+?):\d+:\d+: error: (.*)", run.stderr, re.M))
    return [errors.get(path, "") for path in paths]


def their_errors(oracle: subprocess.Popen[str], paths: list[str]) -> list[str]:
    print(*paths, sep="\t", file=oracle.stdin, flush=True)
    lines = [oracle.stdout.readline() for _ in paths]
    if not all(lines):
        sys.exit("the oracle has stopped")
    return [line.strip() for line in lines]


def leaves(parser: list[str], path: str) -> bytes:
    """Joins the leaves of the file's tree. It has one node on each line."""
    tree = subprocess.run([*parser, "--tree=json", path], check=True,
                          stdout=subprocess.PIPE).stdout
    found = (json.loads(line.rstrip(b",]}") + b"}")
             for line in tree.splitlines() if line.startswith(b'{"token"'))
    return "".join(leaf["trivia"] + leaf["text"] for leaf in found).encode()


def shape(parser: list[str], path: str, text: bytes) -> bytes:
    """The tree of `text`, less the blanks in tokens that span lines."""
    pathlib.Path(path).write_bytes(text)
    tree = subprocess.run([*parser, "--repair=none", "--tree", path],
                          capture_output=True).stdout
    return re.sub(rb"\\[rt]| |(\\.)", rb"\1", tree)


def flaw_of_tree(parser: list[str], path: str, text: bytes) -> Optional[str]:
    """Checks the tree of a file that the parser accepts."""
    # JSON has no way to show a byte that is not UTF-8.
    is_utf8 = text.decode(errors="ignore").encode() == text
    if is_utf8 and leaves(parser, path) != text:
        return "its leaves are not its text"
    tree = shape(parser, path, text)
    for change, saved in (
            ("CRLF", re.sub(rb"\r?\n", b"\r\n", text)),
            ("tabs", re.sub(rb"(?m)^ +", lambda m: b"\t" * len(m[0]), text)),
            ("no last line end", text.rstrip(b"\r\n"))):
        if shape(parser, path + ".saved", saved) != tree:
            return f"with {change} it has another tree"
    return None


def parse_arguments(language: Language) -> argparse.Namespace:
    options = argparse.ArgumentParser(description=__doc__)
    options.add_argument("--parser", default="parse-" + language.name,
                         type=str.split)
    options.add_argument("--" + language.tool, dest="tool",
                         default=language.tool, help="for the oracle")
    options.add_argument("--files", type=int, default=0, help="a random share")
    options.add_argument("--mutants", type=int, default=0, help="a file")
    options.add_argument("--seed", type=int, default=1)
    options.add_argument("--agree", type=float, default=100, metavar="PERCENT",
                         help="fail if fewer verdicts are the same")
    options.add_argument("--trees", action="store_true",
                         help="fail unless the leaves give back each accepted "
                         "case, and CRLF, tabs and a missing last line end "
                         "leave its tree as it is")
    options.add_argument("scratch", type=pathlib.Path, help="a folder")
    options.add_argument("paths", type=pathlib.Path, nargs="+")
    return options.parse_args()


def main(language: Language) -> None:
    args = parse_arguments(language)
    rng = random.Random(args.seed)
    cases = ((name, *case)
             for name, text in read(language, args.paths, args.files, rng)
             for case in (mutants(language, text, args.mutants, rng)
                          if args.mutants else [(text, b"")]))
    args.scratch.mkdir(exist_ok=True)
    counts: collections.Counter[str] = collections.Counter()
    has_flaw = False
    with subprocess.Popen(language.oracle(args.tool), text=True,
                          errors="replace", stdin=subprocess.PIPE,
                          stdout=subprocess.PIPE) as oracle:
        while batch := list(itertools.islice(cases, BATCH)):
            paths = [f"{args.scratch}/{i}{language.suffix}"
                     for i in range(len(batch))]
            for path, (_, text, _) in zip(paths, batch):
                pathlib.Path(path).write_bytes(text)
            for path, (name, text, edit), ours, theirs in zip(
                    paths, batch, our_errors(args.parser, paths),
                    their_errors(oracle, paths)):
                outcome = "refused" if ours else "accepted"
                if bool(ours) != bool(theirs):
                    outcome = "only we " + outcome
                    print(f"{name}: {outcome}:",
                          edit.decode("latin-1").encode("unicode_escape")
                          .decode(), ours or theirs, flush=True)
                counts[outcome] += 1
                if args.trees and not ours and (
                        flaw := flaw_of_tree(args.parser, path, text)):
                    print(f"{name}: {flaw}", flush=True)
                    has_flaw = True
    print(", ".join(f"{counts[outcome]} {outcome}" for outcome in (
        "accepted", "refused", "only we accepted", "only we refused")))
    same = counts["accepted"] + counts["refused"]
    sys.exit(has_flaw or 100 * same < args.agree * sum(counts.values()))
