"""Holds `llgen-opt --from=yacc` to the parsers that Bison generates.

Usage: against_bison.py FAMILY FIRST-SEED COUNT LEAST-PERCENT CXX...

Every import that llgen takes must accept all that Bison's parser does. One with
no warning must give those sentences the same trees and, if Bison reports no
conflict, accept no others. Of the grammars that have no conflict in Bison,
LEAST-PERCENT must import with no warning, and llgen must have none for those.
Writes in the current directory.
"""

import json
import subprocess
import sys
from collections import Counter
from pathlib import Path

from yacc_grammars import ACTION, make

BATCH = 50

# Each line of input is a parser's number and a sentence. Each line of output
# is the tree as llgen-parse prints it, or nothing.
DRIVER = r"""
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
static char Line[99], Heap[1 << 22], *Next, *Free, *Tree;
static int Steps;
static char *node(const char *Format, ...) {
  char *Text = Free;
  va_list Children;
  va_start(Children, Format);
  Free += vsprintf(Text, Format, Children) + 1;
  va_end(Children);
  return Text;
}
static int lex(char **Value) {
  *Value = node("\"%c\"", *Next);
  return *Next == '\n' ? 0 : *Next++;
}
@PARSERS@
int main(void) {
  int (*Parsers[])(void) = {@TABLE@};
  while (fgets(Line, sizeof Line, stdin)) {
    Free = Heap;
    Steps = 0;
    puts(Parsers[strtol(Line, &Next, 10)]() ? "" : Tree);
  }
}
"""


def run(*command, **options):
    return subprocess.run(command, capture_output=True, text=True, **options)


def build_tree(name, symbols):
    """The root is the last node. A cyclic grammar can reduce for ever."""
    children = [f", ${i}" for i, each in enumerate(symbols, 1)
                if each != ACTION]
    return (f' {{ if (++Steps > 500) YYABORT; Tree = $$ = node("({name}'
            f'{" %s" * len(children)})"{"".join(children)}); }}')


def generate(seed, grammar):
    """Returns whether Bison reports a conflict."""
    Path(f"{seed}.bison.y").write_text(
        f"%define api.prefix {{p{seed}_}}\n%define api.pure full\n"
        "%define api.value.type {char *}\n"
        f"%code {{\n#define p{seed}_lex lex\n#define p{seed}_error(M)\n}}\n"
        + grammar.text(build_tree))
    result = run("bison", "-l", "-o", f"{seed}.c", f"{seed}.bison.y")
    assert result.returncode == 0, result.stderr
    return "[-Wconflicts-" in result.stderr


def bison_trees(cases, compiler):
    """One program holds the parsers of all the cases."""
    parsers = "".join(f'namespace n{seed} {{\n#include "{seed}.c"\n}}\n'
                      for seed, _ in cases)
    table = ", ".join(f"n{seed}::p{seed}_parse" for seed, _ in cases)
    Path("driver.cpp").write_text(
        DRIVER.replace("@PARSERS@", parsers).replace("@TABLE@", table))
    subprocess.run([*compiler, "-O0", "-w", "driver.cpp", "-o", "driver"],
                   check=True)
    lines = iter(run("./driver", check=True, input="".join(
        f"{i}{text}\n" for i, (_, texts) in enumerate(cases)
        for text in texts)).stdout.splitlines())
    return {seed: [next(lines) for _ in texts] for seed, texts in cases}


def llgen_trees(seed, texts):
    files = [f"{i}.txt" for i in range(len(texts))]
    for name, text in zip(files, texts):
        Path(name).write_text(text)
    result = run("llgen-parse", "--tree", "--repair=none",
                 "--diagnostics=json", f"{seed}.llg", *files)
    assert result.returncode in (0, 1), (seed, result.stderr)
    refused = {each["file"] for each in json.loads(result.stderr)}
    trees = iter(result.stdout.splitlines())
    return ["" if name in refused else next(trees) for name in files]


def agree(want, got, kind, silent):
    if want:
        return got == want if silent else bool(got)
    return not (got and silent and kind == "clean")


def try_batch(family, seeds, compiler, tally):
    cases, verdicts = [], {}
    for seed in seeds:
        grammar, texts = make(family, seed)
        Path(f"{seed}.y").write_text(grammar.text())
        result = run("llgen-opt", "--from=yacc", f"{seed}.y", check=True)
        Path(f"{seed}.llg").write_text(result.stdout)
        kind = "conflict" if generate(seed, grammar) else "clean"
        silent = not result.stderr
        tally[kind] += 1
        tally[kind, "silent"] += silent
        check = run("llgen", "--check", f"{seed}.llg")
        if check.returncode:
            assert not silent, check.stderr
            tally[kind, "refused"] += 1
            continue
        if silent and kind == "clean":
            assert " conflict" not in check.stderr, check.stderr
            assert " ambiguous" not in check.stderr, check.stderr
        cases.append((seed, texts))
        verdicts[seed] = kind, silent

    expected = bison_trees(cases, compiler) if cases else {}
    for seed, texts in cases:
        tally["sentences"] += len(texts)
        for text, want, got in zip(texts, expected[seed],
                                   llgen_trees(seed, texts)):
            if not agree(want, got, *verdicts[seed]):
                print(f"{seed}.y on '{text}'\n  Bison: {want}\n  llgen: {got}")
                tally["wrong"] += 1
                break


def main():
    family, (first, count, least) = sys.argv[1], map(int, sys.argv[2:5])
    seeds = range(first, first + count)
    tally = Counter()
    for i in range(0, count, BATCH):
        try_batch(family, seeds[i:i + BATCH], sys.argv[5:], tally)
    for kind in "clean", "conflict":
        print(f"{kind}: {tally[kind]}, no warning: {tally[kind, 'silent']}, "
              f"refused: {tally[kind, 'refused']}")
    print(f"wrong: {tally['wrong']}, on {tally['sentences']} inputs")
    assert tally["wrong"] == 0 and tally["sentences"] > 0
    assert 100 * tally["clean", "silent"] >= least * tally["clean"]


if __name__ == "__main__":
    main()
