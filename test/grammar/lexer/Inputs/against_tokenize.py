"""Compares the --tokens of a command with those of Python's tokenize.

The grammar calls its line tokens NEWLINE, INDENT and DEDENT. The texts are
seeded random lines, or the files that standard input names, one on each line.
"""
import argparse
import io
import json
import pathlib
import random
import subprocess
import sys
import tempfile
import tokenize

LINE_TOKENS = ("NEWLINE", "INDENT", "DEDENT")
BAD_DEDENT = "%invalid"
# Ends each text, so that one run can lex many. No level is open after it.
LAST = "end_of_text"


def random_line(rng: random.Random, depth: int = 0) -> str:
    words = []
    for _ in range(rng.randrange(1, 4)):
        words.append(rng.choice(
            ["a", "b", ":", '"""\n  x\n"""', "a \\\n  b", "a\\\nb"]))
        if depth < 2 and rng.random() < 0.2:
            opener, closer = rng.choice(["()", "[]"])
            gap = rng.choice(["", "\n", "\n   ", " # )\n\n\t"])
            words.append(opener + gap + random_line(rng, depth + 1) + gap
                         + closer)
    return " ".join(words)


def random_text(rng: random.Random) -> str:
    # tokenize does not look for tabs that make a level unclear.
    unit = rng.choice([" ", "   ", "\t"])
    text = ""
    for _ in range(rng.randrange(9)):
        text += rng.choice(["", "", "", "\f", " \f"]) + unit * rng.randrange(4)
        if rng.random() < 0.8:
            text += random_line(rng)
        text += rng.choice(["", "", " ", "# (", " #\\"]) + "\n"
    return text.replace("\n", rng.choice(["\n", "\r\n"]))


def their_tokens(text: str) -> list[str]:
    """Up to the first error."""
    found = []
    try:
        for token in tokenize.generate_tokens(
                io.StringIO(text, newline="").readline):
            name = tokenize.tok_name[token.type]
            if name not in ("NL", "COMMENT", "ENDMARKER"):
                found.append(name if name in LINE_TOKENS else token.string)
    except IndentationError:
        found.append(BAD_DEDENT)
    return found


def our_tokens(command: list[str], texts: list[str]) -> list[list[str]]:
    with tempfile.TemporaryDirectory() as folder:
        paths = [pathlib.Path(folder, str(i)) for i in range(len(texts))]
        for path, text in zip(paths, texts):
            path.write_bytes(text.encode())
        run = subprocess.run([*command, "--repair=none", "--tokens", *paths],
                             capture_output=True)
    lists: list[list[str]] = [[]]
    for line in run.stdout.decode().split("\n")[:-1]:
        _, name, quoted = line.split(" ", 2)
        lists[-1].append(json.loads(quoted) or name)
        if lists[-1][-2:] == [LAST, "NEWLINE"]:
            lists.append([])
    return [found[:found.index(BAD_DEDENT) + 1] if BAD_DEDENT in found
            else found for found in lists[:-1]]


def main() -> None:
    options = argparse.ArgumentParser(description=__doc__)
    options.add_argument("--random", type=int, default=0, metavar="COUNT")
    options.add_argument("command", nargs="+")
    args = options.parse_args()
    rng = random.Random(1)
    texts = [random_text(rng) for _ in range(args.random)] or [
        tokenize.open(path.strip()).read() + "\n" for path in sys.stdin]
    texts = [text + LAST + "\n" for text in texts]
    num_bad = 0
    for text, ours in zip(texts, our_tokens(args.command, texts), strict=True):
        if ours != (theirs := their_tokens(text)):
            sys.exit(f"{text!r}\nours:   {ours}\ntheirs: {theirs}")
        num_bad += BAD_DEDENT in ours
    print(f"{len(texts)} texts agree, of which {num_bad} have a bad dedent")


main()
