#!/usr/bin/env python3
"""Prints the table of repair quality in docs/ranked-repair.md.

It needs a build, the corpora, a C++ compiler, and the packages that
`tools/dev.sh test` installs. No model is scored on text that it has
learnt from.
"""
from __future__ import annotations

import argparse
import json
import re
import shutil
import subprocess
import tempfile
import zipfile
from collections.abc import Callable
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
GRAMMARS = ROOT / "grammars"
GO = Path("/usr/share/go-1.19/src")
NMAP = Path("/usr/share/nmap/nselib")
JDK = "/usr/lib/jvm/openjdk-17/lib/src.zip"
STB = "hexwave image_resize image_write perlin rect_pack sprintf".split()
PASCAL = [ROOT / "test/repair/ranked/Inputs/words.pas",
          ROOT / "test/languages/pascal/Inputs/sample.pas"]


def output(*command: str | Path) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE,
                          encoding="latin-1").stdout


class Bench:
    """Each way of measuring returns the cells of a row."""

    def __init__(self, options: argparse.Namespace, scratch: Path) -> None:
        self.build: Path = options.build.resolve()
        self.shared: Path = options.shared.resolve()
        self.cases: int = options.cases
        self.scratch = scratch

    def evaluate(self, *command: str | Path, learns: bool = True) -> list[str]:
        start: list[str | Path] = [
            "env", f"LLGEN_BIN={self.build / 'bin'}", *command, "--evaluate"]
        reports = [output(*start, "--no-model")]
        if learns:
            reports.append(output(*start))
        exact = re.findall(r"exact (\S+%), one", "".join(reports)) + [""]
        single = re.findall(r"one message (\S+%)", reports[-1])
        sure = re.findall(r"[\d.]+%", reports[-1].partition("sure:")[2])
        return [reports[0].split()[0], *exact[:2], *single, "", "",
                ", ".join(sure)]

    def pairs(self, language: str, corpus: str) -> list[str]:
        return self.evaluate(GRAMMARS / language / "train.sh",
                             self.shared / "corpus" / corpus / "pairs.jsonl")

    def tokens(self, language: str, files: list[Path]) -> list[str]:
        return self.evaluate(self.build / "bin/llgen-train",
                             GRAMMARS / language / f"{language}.llg", *files,
                             "--damage=300", learns=False)

    def slips(self, language: str, files: list[Path]) -> list[str]:
        parsers = (self.without_model(language),
                   self.build / f"bin/parse-{language}")
        reports = [output(self.shared / "tools/score-damage",
                          f"--language={language}", f"--cases={self.cases}",
                          parser, *files) for parser in parsers]
        plain, learnt = (json.loads(r.splitlines()[-1]) for r in reports)
        closers = re.findall(r"lost block closer +(\d+) +(\d+)", reports[1])
        shares = [plain["restorable restored"] / plain["restorable"],
                  learnt["restorable restored"] / learnt["restorable"],
                  learnt["one-msg"] / learnt["cases"],
                  int(closers[0][1]) / int(closers[0][0]),
                  learnt["destroyed"] / learnt["cases"]]
        return [str(learnt["restorable"]), *(f"{s:.1%}" for s in shares), ""]

    def without_model(self, language: str) -> Path:
        folder = self.scratch / language
        shutil.copytree(GRAMMARS / language, folder)
        grammar = folder / f"{language}.llg"
        grammar.write_text(re.sub(r"(?m)^%model.*", "", grammar.read_text()))
        output(self.build / "bin/llgen", grammar, "--main", "--style=table",
               "-o", folder)
        libraries = [self.build / f"lib/{name}/libllgen{name}.a"
                     for name in ("Driver", "Repair", "Runtime")]
        output("c++", "-std=c++17", f"-I{ROOT / 'include'}", "-pthread",
               *folder.glob("*.cpp"), *libraries, "-o", folder / "parse")
        return folder / "parse"

    def c_files(self) -> list[Path]:
        for name in STB:
            output("gcc", "-E", "-P", f"-DSTB_{name.upper()}_IMPLEMENTATION",
                   "-xc", f"/usr/include/stb/stb_{name}.h",
                   "-o", self.scratch / f"{name}.c")
        return [self.scratch / f"{name}.c" for name in STB]

    def java_files(self) -> list[Path]:
        wanted = re.compile(r"(java.rmi|java.prefs|jdk.jcmd)/.*\.java$")
        with zipfile.ZipFile(JDK) as archive:
            return [Path(archive.extract(name, self.scratch))
                    for name in filter(wanted.match, archive.namelist())]


ROWS: dict[str, Callable[[Bench], list[str]]] = {
    "C | Students' errors": lambda b: b.pairs("c", "student-c"),
    "Python | Stack Overflow's errors":
        lambda b: b.pairs("python", "python-fixes"),
    "C | Slips in stb": lambda b: b.slips("c", b.c_files()),
    "Lua | Slips in nmap":
        lambda b: b.slips("lua", list(NMAP.glob("[n-r]*.lua"))),
    "Java | Slips in OpenJDK": lambda b: b.slips("java", b.java_files()),
    "Go | Slips in its library": lambda b: b.slips(
        "go", [*GO.glob("archive/*/*.go"), *GO.glob("text/*/*.go")]),
    "Pascal | Random tokens in two tests":
        lambda b: b.tokens("pascal", PASCAL),
    "JSON | Random tokens in `twitter.json`": lambda b: b.tokens(
        "json", [b.shared / "corpus/json-speed/twitter.json"]),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("shared", type=Path, help="the corpora's folder")
    parser.add_argument("--build", type=Path, default=ROOT / "build")
    parser.add_argument("--cases", type=int, default=60,
                        help="how many of each kind of slip")
    parser.add_argument("--only", default="", metavar="REGEX",
                        help="make only the rows whose titles match")
    options = parser.parse_args()
    print("| Language | Errors | Cases | No model | Model | One message "
          "| Lost closer | Destroyed | Sure, and exact of those |")
    print("|---|---|" + "--:|" * 7)
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(options, Path(scratch))
        for title, measure in ROWS.items():
            if re.search(options.only, title):
                print(f"| {title} | {' | '.join(measure(bench))} |",
                      flush=True)


if __name__ == "__main__":
    main()
