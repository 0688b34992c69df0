"""Measures llgen beside its peers, and prints the figures as a table."""
import argparse
import csv
import filecmp
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import astuple, dataclass, replace
from pathlib import Path
from statistics import geometric_mean

import inputs
from processes import (Command, Failure, agree_on_damage, cpu_times, describe,
                       from_pipe, interleave, run)

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
GRAMMARS = ROOT / "grammars"
#: How many of the JDK's files go to one process.
JAVA_BATCH = 1000


@dataclass
class Row:
    work: str
    figure: str
    #: What the figure is compared with, if anything, and the figure of that.
    other: str = ""
    other_figure: str = ""
    ratio: str = ""

    def __str__(self) -> str:
        return "| " + " | ".join(astuple(self)) + " |"


class Setup:
    def __init__(self, options: argparse.Namespace, scratch: Path) -> None:
        build = options.build.resolve()
        cache = dict(re.findall(r"^(\w+):\w+=(.*)$",
                                (build / "CMakeCache.txt").read_text(), re.M))
        self.compiler = cache["CMAKE_CXX_COMPILER"]
        self.corpus = options.json or (Path(cache["LLGEN_SHARED_DIR"])
                                       / "corpus/json-speed")
        self.bin = build / "bin"
        self.programs = build / "test/bench/programs.c"
        self.lines = build / "test/bench/lines.txt"
        self.quick = options.quick
        self.scratch = scratch

    def count(self, full: int) -> int:
        return max(1, full // 3) if self.quick else full

    def json_files(self) -> list[Path]:
        if files := sorted(self.corpus.glob("*.json")):
            return files
        raise Failure(f"no JSON files in {self.corpus}; give --json=DIR")

    def write(self, name: str, text: bytes) -> Path:
        (self.scratch / name).write_bytes(text)
        return self.scratch / name


class Race:
    """The figures of one in-process benchmark program."""

    def __init__(self, setup: Setup, language: str, files: list[Path]) -> None:
        record = setup.scratch / "record.tsv"
        command: Command = [setup.bin / f"bench-{language}", *files,
                            f"--record={record}", *["--quick"] * setup.quick]
        if subprocess.run(command, check=False).returncode:
            raise Failure(f"{describe(command)} failed")
        print(flush=True)
        with record.open() as lines:
            self.lanes = list(csv.DictReader(lines, delimiter="\t"))

    def mean(self, parser: str, field: str) -> float:
        return geometric_mean(float(lane[field]) for lane in self.lanes
                              if lane["parser"] == parser)

    def speed(self, work: str, ours: str, peer: str, label: str) -> Row:
        mine, theirs = (self.mean(parser, "bytes") / 1e6
                        / self.mean(parser, "seconds")
                        for parser in (ours, peer))
        return Row(work, f"{mine:.0f} MB/s", label, f"{theirs:.0f} MB/s",
                   f"{mine / theirs:.2f} × the speed")

    def peak(self, work: str) -> Row:
        return memory_row(work, self.mean("llgen tree", "peak"),
                          "tree-sitter", self.mean("tree-sitter", "peak"))


def memory_row(work: str, mine: float, other: str, theirs: float) -> Row:
    return Row(work, f"{mine / 1e6:.1f} MB", other, f"{theirs / 1e6:.1f} MB",
               f"{mine / theirs:.2f} × the memory")


def time_row(work: str, mine: float, other: str, theirs: float) -> Row:
    return Row(work, f"{mine * 1e3:.1f} ms", other, f"{theirs * 1e3:.1f} ms",
               f"{mine / theirs:.2f} × the time")


def speed_row(work: str, mine: float, other: str, theirs: float) -> Row:
    """Takes seconds, as `time_row` does, but gives the ratio of speeds."""
    return replace(time_row(work, mine, other, theirs),
                   ratio=f"{theirs / mine:.2f} × the speed")


def json(setup: Setup) -> Iterator[Row]:
    race = Race(setup, "json", setup.json_files())
    for work, ours in (("JSON, checking", "llgen check"),
                       ("JSON, tree", "llgen tree")):
        yield race.speed(work, ours, "bison+re2c", "Bison+re2c, checking")
        yield race.speed(work, ours, "simdjson", "simdjson, building a DOM")
    yield race.speed("JSON, tree", "llgen tree", "tree-sitter", "tree-sitter")
    yield race.peak("JSON, tree")
    yield race.speed("JSON, checking with `--style=table`", "llgen table",
                     "bison+flex", "Bison+flex, checking")


def c(setup: Setup) -> Iterator[Row]:
    race = Race(setup, "c", [setup.programs])
    size, held, tokens, nodes = (race.mean("llgen tree", field) / 1e6 for field
                                 in ("bytes", "held", "tokens", "nodes"))
    yield race.speed("C, checking", "llgen check", "bison+re2c",
                     "Bison+re2c, checking")
    yield race.speed("C, tree", "llgen tree", "tree-sitter", "tree-sitter")
    yield race.peak("C, tree")
    yield Row(f"C, the tree of {size:.2f} MB: {tokens:.2f} M tokens and "
              f"{nodes:.2f} M nodes", f"{held:.1f} MB")


def parse_once(setup: Setup, language: str, parser: str,
               files: list[Path]) -> list[tuple[float, str]]:
    """The seconds and the verdict of one parse of each file."""
    report = setup.scratch / "once"
    run([setup.bin / f"bench-{language}", f"--once={parser}", *files], report)
    return [(float(seconds), verdict) for seconds, verdict
            in map(str.split, report.read_text().splitlines())]


def count_given_up(setup: Setup, grammar: Path, files: list[Path]) -> int:
    """The number of files on which the fast path gives up."""
    report = setup.scratch / "profile"
    run([setup.bin / "llgen-parse", "--profile", grammar, *files], report)
    if found := re.search(r"gives up on (\d+) of", report.read_text()):
        return int(found[1])
    raise Failure(f"the profile of {grammar} has no summary")


def java(setup: Setup) -> Iterator[Row]:
    """Parses each file once, since repeats of a small one are far faster."""
    files = [setup.write(f"{i}.java", text)
             for i, text in enumerate(inputs.java_files())
             if i % 10 == 0 or not setup.quick]
    seconds = dict.fromkeys(("tree-sitter", "llgen check", "llgen tree"), 0.0)
    size = left_out = given_up = 0
    # The parsers take turns, so that a busy spell falls on all alike.
    for start in range(0, len(files), JAVA_BATCH):
        batch = files[start:start + JAVA_BATCH]
        given_up += count_given_up(setup, GRAMMARS / "java/java.llg", batch)
        results = {parser: parse_once(setup, "java", parser, batch)
                   for parser in seconds}
        for i, file in enumerate(batch):
            if results["llgen tree"][i][1] != "valid":
                raise Failure(f"llgen refuses the JDK's file {start + i}")
            if results["tree-sitter"][i][1] != "valid":
                left_out += 1
                continue
            size += file.stat().st_size
            for parser, result in results.items():
                seconds[parser] += result[i][0]
    print(f"{size / 1e6:.0f} MB in {len(files) - left_out:,} files, "
          f"without {left_out} that tree-sitter refuses\n")
    theirs = seconds["tree-sitter"]
    for work, ours in (("Java, checking", seconds["llgen check"]),
                       ("Java, tree", seconds["llgen tree"])):
        yield Row(work, f"{size / ours / 1e6:.0f} MB/s", "tree-sitter",
                  f"{size / theirs / 1e6:.0f} MB/s",
                  f"{theirs / ours:.2f} × the speed")
    yield Row(f"Java, the fast path gives up on {given_up:,} of "
              f"{len(files):,} files", f"{given_up / len(files):.2%}")


def calc(setup: Setup) -> Iterator[Row]:
    yield Race(setup, "calc", [setup.lines]).speed(
        "Calculator", "llgen actions", "bison+re2c", "Bison+re2c")


def process_speed(setup: Setup, work: str, ours: Command, label: str,
                  peer: Command, files: list[Path]) -> Row:
    times = [cpu_times(setup.count(15), [*peer, file], [*ours, file])
             for file in files]
    theirs, mine = map(geometric_mean, zip(*times))
    return speed_row(work, mine, label, theirs)


def interpret(setup: Setup) -> Iterator[Row]:
    ours = [setup.bin / "llgen-parse", GRAMMARS / "json/json.llg"]
    peer = [setup.bin / "bench-flex"]
    files = setup.json_files()
    for file in files:
        agree_on_damage([ours, peer], file.read_bytes(),
                        setup.scratch / "damaged.json", setup.count(6))
    label = "A Bison+flex process"
    yield process_speed(setup, "`llgen-parse`, JSON", ours, label, peer, files)
    large = setup.write("large.json", inputs.json_array(files * 4))
    yield process_speed(
        setup, f"`llgen-parse`, {large.stat().st_size / 1e6:.0f} MB of JSON",
        ours, label, peer, [large])


def lua(setup: Setup) -> Iterator[Row]:
    ours, peer = [setup.bin / "parse-lua"], ["luac5.4", "-p"]
    text = inputs.lua_program()
    agree_on_damage([[*ours, "--repair=none"], peer], text,
                    setup.scratch / "damaged.lua", setup.count(12))
    yield process_speed(setup, "`parse-lua`, checking", ours,
                        "`luac5.4 -p`, compiling", peer,
                        [setup.write("all.lua", text)])


def generating(setup: Setup, grammar: Path) -> Callable[[], float]:
    def job() -> float:
        # llgen does not write a file that is already right.
        output = setup.scratch / "generated"
        shutil.rmtree(output, ignore_errors=True)
        return run([setup.bin / "llgen", "-Werror", grammar, "-o", output]).cpu
    return job


def generate(setup: Setup) -> Iterator[Row]:
    output = setup.scratch / "peer"
    mine, bison, re2c = interleave(
        setup.count(9), generating(setup, GRAMMARS / "c/c.llg"),
        lambda: run(["bison", "-o", output, HERE / "Peers/C.y"]).cpu,
        lambda: run(["re2c", "--bit-vectors", "-o", output,
                     HERE / "Peers/C.re"]).cpu)
    yield time_row("Generating the C parser", mine, "Bison plus re2c",
                   bison + re2c)


def compile_c(setup: Setup) -> Iterator[Row]:
    generating(setup, GRAMMARS / "c/c.llg")()
    source = setup.scratch / "generated/c.cpp"
    times = run([setup.compiler, "-std=c++17", "-O2", "-c", source,
                 "-I", ROOT / "include", "-I", GRAMMARS / "c",
                 "-o", setup.scratch / "c.o"])
    lines = len(source.read_bytes().splitlines())
    yield Row(f"Compiling the C parser, of {lines:,} lines, at `-O2`",
              f"{times.cpu:.2f} s")


def rules(setup: Setup) -> Iterator[Row]:
    shapes: dict[str, Callable[[int], int]] = {
        "60 keywords": lambda size: 60,
        "a keyword for every 5 rules": lambda size: size // 5}
    for shape, keywords in shapes.items():
        large, small = interleave(setup.count(7), *(
            generating(setup, setup.write(
                f"rules{size}.llg", inputs.grammar(size, keywords(size))))
            for size in (5000, 500)))
        yield time_row(f"Generating 5,000 rules, with {shape}", large,
                       "500 rules", small)


def tenfold(setup: Setup, work: str, language: str, parser: str,
            text: Callable[[int], bytes], verdict: str) -> Row:
    """Times the first parse of a process, on `text(10)` and `text(1)`."""
    def job(copies: int) -> Callable[[], float]:
        file = setup.write(f"copies{copies}", text(copies))

        def once() -> float:
            [(seconds, got)] = parse_once(setup, language, parser, [file])
            if got != verdict:
                raise Failure(f"{work}: {parser} finds the input {got}")
            return seconds
        return once
    large, small = interleave(setup.count(5), job(10), job(1))
    return time_row(f"Ten times the input, {work}", large, "The input once",
                    small)


def scale(setup: Setup) -> Iterator[Row]:
    files = setup.json_files()
    program = inputs.c_with_errors(setup.programs.read_bytes())

    def valid(copies: int) -> bytes:
        return inputs.json_array(files * copies)

    yield tenfold(setup, "checking JSON", "json", "llgen check", valid,
                  "valid")
    yield tenfold(setup, "JSON's tree", "json", "llgen tree", valid, "valid")
    yield tenfold(setup, "JSON with errors", "json", "llgen check",
                  lambda copies: inputs.drop(valid(copies), b",", 2000),
                  "invalid")
    yield tenfold(setup, "C with errors", "c", "llgen check",
                  lambda copies: program * copies, "invalid")


def stream(setup: Setup) -> Iterator[Row]:
    text = setup.lines.read_bytes()
    peaks = {1: 0, 10: 0}

    def job(copies: int) -> float:
        seconds, peak = from_pipe([setup.bin / "bench-sum", "-"], text, copies)
        peaks[copies] = max(peaks[copies], peak)
        return seconds

    large, small = interleave(setup.count(7), lambda: job(10), lambda: job(1))
    work = "Ten times the input, `%commit` from a pipe"
    yield time_row(work, large, "The input once", small)
    yield memory_row(work, peaks[10], "The input once", peaks[1])


def jobs(setup: Setup) -> Iterator[Row]:
    files = inputs.lua_files()
    cases: dict[str, Command] = {
        f"checking {len(files) * 8:,} files": files * 8,
        f"printing {len(files[::4])} trees": ["--tree", *files[::4]]}
    for work, arguments in cases.items():
        def job(threads: str) -> float:
            command = [setup.bin / "parse-lua", "-j", threads, *arguments]
            return run(command, setup.scratch / threads).wall

        one, two = interleave(setup.count(15), lambda: job("1"),
                              lambda: job("2"))
        if not filecmp.cmp(setup.scratch / "1", setup.scratch / "2", False):
            raise Failure("-j 2 changes the output")
        yield speed_row(f"`-j 2`, {work}", two, "`-j 1`", one)


PARTS = {"json": json, "c": c, "java": java, "calc": calc,
         "interpret": interpret, "lua": lua, "generate": generate,
         "compile": compile_c, "rules": rules, "scale": scale,
         "stream": stream, "jobs": jobs}


def main() -> int:
    reader = argparse.ArgumentParser(description=__doc__)
    reader.add_argument("build", type=Path, help="the build directory")
    reader.add_argument("parts", nargs="*", metavar="part",
                        help=f"any of {', '.join(PARTS)}; default: all")
    reader.add_argument("--quick", action="store_true", help="fewer rounds")
    reader.add_argument("--json", type=Path, metavar="DIR",
                        help="where the JSON inputs are")
    options = reader.parse_intermixed_args()
    if unknown := set(options.parts) - set(PARTS):
        reader.error(f"no part is named {min(unknown)}")

    rows: list[Row] = []
    status = 0
    with tempfile.TemporaryDirectory() as scratch:
        setup = Setup(options, Path(scratch))
        for part in options.parts or PARTS:
            print(f"== {part}", flush=True)
            try:
                rows += PARTS[part](setup)
            except (Failure, OSError) as failure:
                print(f"error: {failure}", file=sys.stderr)
                status = 1
    print("\n| Work | llgen | Compared with | Its figure | Ratio |"
          "\n|---|--:|---|--:|--:|")
    print(*rows, sep="\n")
    return status


if __name__ == "__main__":
    sys.exit(main())
