#!/usr/bin/env python3
"""Runs a fuzzer, seeded from the project's own grammars and tests.

usage: run.py BUILD_DIR NAME SECONDS [LIBFUZZER_OPTION...]

The corpus and any failing input are kept in BUILD_DIR/fuzz/NAME.
"""

import json
import os
import re
import shutil
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PART = re.compile(rb"(?m)^(?:#|//)--- (.*)\n")
LITERAL = re.compile(rb'"([!#-\[\]-~]+)"')


def files(suffix):
    """Each file with the suffix, also those that tests hold for split-file."""
    for folder in ("grammars", "lib", "test"):
        for path in sorted((ROOT / folder).rglob("*")):
            if path.suffix == suffix:
                yield path.read_bytes()
            elif path.suffix == ".test":
                parts = PART.split(path.read_bytes())
                for name, text in zip(parts[1::2], parts[2::2]):
                    if name.endswith(suffix.encode()):
                        yield text


def grammars():
    return [re.sub(rb"(?m)^\s*//.*\n", b"", text) for text in files(".llg")]


def literals(*paths):
    return [word for path in paths
            for word in LITERAL.findall((ROOT / path).read_bytes())]


def with_choices(choices, texts):
    return [bytes([choice]) + text for text in texts for choice in choices]


def directives():
    return [word for text in grammars()
            for word in re.findall(rb"%\w+|::=|\$\w+", text)]


# Each of these returns the longest input, the seeds, and words to try.

def seed_grammar():
    seeds = [text + b"\f" + b" ".join(LITERAL.findall(text)[:8])
             for text in grammars()]
    return 1500, seeds, directives()


def seed_import():
    # A choice is a notation modulo 4, and a pass modulo 5.
    antlr = list(files(".g4"))
    antlr += [a + b"\f" + b for a, b in zip(antlr, antlr[1:])]
    seeds = (with_choices(range(0, 20, 4), [*files(".y"), *files(".grm")])
             + with_choices(range(1, 20, 4), files(".bnf"))
             + with_choices(range(3, 20, 4), antlr)
             + [bytes([2 + 4 * (i % 5)]) + text
                for i, text in enumerate(grammars())])
    notations = sorted(ROOT.glob("lib/Frontend/Import/**/*.llg"))
    commands = b"skip more type( channel( pushMode( popMode EOF options{"
    return 1000, seeds, literals(*notations) + directives() + commands.split()


def seed_compose():
    # The files are named 0 to 3, and form feeds part them.
    texts = [re.sub(rb'%import "[^"]*"', b'%import "1"', text)
             for text in grammars() if re.search(rb"%import|!\(|\|=", text)]
    bases = [text for text in grammars() if len(text) < 300]
    seeds = texts + [a + b"\f" + b for a, b in zip(texts, texts[1:])]
    seeds += [b'%import "1" %import "2"\f' + a + b"\f" + b
              for a, b in zip(bases, bases[1:])]
    words = [b"|=", b"!(", b"!(X)", b", "]
    words += [b'%%import "%d"' % number for number in range(4)]
    return 1000, seeds, words + directives()


def seed_pattern():
    seeds = [pattern.replace(rb"\/", rb"\x2F") for text in grammars()
             for pattern in re.findall(rb" /((?:[^/\\\n]|\\.)+)/", text)]
    return 100, seeds, [b"{f0}", b"{f1}", b"{2,3}", b"[[:alpha:]]", b"(?:",
                        rb"\p{Nd}", rb"\u{10FFFF}", rb"\u0800", rb"\A"]


def seed_model():
    seeds = []
    for text in files(".model"):
        lines = text.splitlines(keepends=True)
        by_feature = {line.split(b"\t")[0]: line for line in reversed(lines)}
        seeds += [text, *by_feature.values()]
    words = [field for seed in seeds if len(seed) < 100
             for field in seed.split()]
    return 400, seeds, words


def seed_parser(name, repeated):
    seeds = []
    for text in files("." + name):
        seeds += [text, *text.splitlines()]
    long_seeds = [b"\xff" + repeated % seed for seed in seeds]
    return (200, with_choices(range(5), seeds) + long_seeds,
            literals(f"grammars/{name}/{name}.llg"))


def seed_lsp():
    place = {"line": 1, "character": 1}
    span = {"start": place, "end": {"line": 2, "character": 0}}
    document = {"textDocument": {"uri": "u", "version": 1}}
    asked = {**document, "position": place, "positions": [place],
             "range": span, "newName": "x", "context": {"only": ["quickfix"]}}
    calls = [{"id": 1, "method": "textDocument/" + name, "params": asked}
             for name in ("codeAction completion definition documentHighlight "
                          "documentSymbol foldingRange hover prepareRename "
                          "references rename selectionRange "
                          "semanticTokens/full semanticTokens/range").split()]
    change = {"method": "textDocument/didChange", "params": {
        **document, "contentChanges": [{"range": span, "text": "\U0001F600"}]}}
    change, *calls = [json.dumps({"jsonrpc": "2.0", **call}).encode()
                      for call in [change, *calls]]
    seeds = []
    for i, text in enumerate(grammars()):
        choice, bodies = i % 8, [change, calls[i % len(calls)]]
        if choice & 4:
            bodies = [b"Content-Length: %d\r\n\r\n%s" % (len(body), body)
                      for body in bodies]
        seeds.append(bytes([choice]) + b"\f".join([text, *bodies]))
    methods = b"shutdown exit $/cancelRequest didOpen didClose didSave".split()
    return 1500, seeds, directives() + methods + [rb"\r\n", rb"\ud83d"]


FUZZERS = {
    "grammar": seed_grammar,
    "import": seed_import,
    "compose": seed_compose,
    "pattern": seed_pattern,
    "model": seed_model,
    "lsp": seed_lsp,
    "json": lambda: seed_parser("json", b"[\f%s,\f0]"),
    "c": lambda: seed_parser("c", b"\f%s\n\f"),
}


def main():
    if len(sys.argv) < 4 or sys.argv[2] not in FUZZERS:
        sys.exit(__doc__)
    build, name, seconds, *options = sys.argv[1:]
    fuzzer = Path(build, "bin", "fuzz-" + name).resolve()
    folder = Path(build, "fuzz", name).resolve()
    (folder / "corpus").mkdir(parents=True, exist_ok=True)
    shutil.rmtree(folder / "seeds", ignore_errors=True)
    (folder / "seeds").mkdir()
    os.chdir(folder)

    longest, seeds, words = FUZZERS[name]()
    for number, seed in enumerate(sorted(set(seeds))):
        if len(seed) <= longest:
            Path("seeds", str(number)).write_bytes(seed)
    Path("words").write_text("".join(
        '"%s"\n' % "".join(f"\\x{byte:02x}" for byte in word)
        for word in sorted(set(words)) if len(word) < 32))

    # What a fuzzer reaches does not count as covered by the tests.
    os.environ["LLVM_PROFILE_FILE"] = os.devnull
    os.execv(fuzzer, [fuzzer, "corpus", "seeds", "-dict=words",
                      f"-max_len={longest}", f"-max_total_time={seconds}",
                      "-timeout=60", "-print_final_stats=1",
                      # Its bookkeeping would take most of the time.
                      "-entropic=0",
                      f"-artifact_prefix={folder}/", *options])


if __name__ == "__main__":
    main()
