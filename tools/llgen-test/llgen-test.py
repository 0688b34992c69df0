#!/usr/bin/env python3
"""Runs a folder of grammars and samples as a lit suite."""

import argparse
import contextlib
import io
import os
import select
import shutil
import subprocess
import sys
import tempfile
import unicodedata
from pathlib import Path
from typing import List, NoReturn, Optional, Tuple

VERSION = "@PROJECT_VERSION@"
# Where the LLVM that llgen is built with keeps lit and FileCheck.
LLVM_DIRS = ["@LLVM_TOOLS_BINARY_DIR@",
             "@LLVM_INSTALL_PREFIX@/build/utils/lit"]
CONFIG = Path(__file__).resolve().parent / "@bin_to_data@" / "lit.cfg.py"


class Trouble(Exception):
    """An error that ends the run with exit code 2."""


class ArgumentParser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        super().error(visible(message))


def visible(text: str) -> str:
    """Puts stand-ins for what a terminal would obey and not show."""
    def shown(char: str) -> str:
        category = unicodedata.category(char)
        if category == "Cs":
            return f"<{ord(char) & 0xFF:02X}>"
        if category in ("Cc", "Cf", "Zl", "Zp") and char not in "\t\n":
            return f"<U+{ord(char):04X}>"
        return char
    return "".join(map(shown, text))


def visible_bytes(data: bytes) -> bytes:
    return visible(data.decode(errors="surrogateescape")).encode()


def make_parser() -> argparse.ArgumentParser:
    parser = ArgumentParser(
        prog="llgen-test", description=__doc__, allow_abbrev=False,
        epilog="Other options, such as --filter=REGEX and -j2, go to lit.")
    parser.add_argument("folder", type=Path)
    parser.add_argument("--grammar", metavar="G.llg",
                        help="the samples' grammar (default: the nearest)")
    parser.add_argument("--parser", metavar="BINARY",
                        help="a --main parser to run in place of llgen-parse")
    parser.add_argument("--update", action="store_true",
                        help="write each .expected file that differs")
    parser.add_argument("--version", action="version",
                        version=f"llgen-test (llgen) {VERSION}")
    return parser


def find_lit(path: str) -> Optional[List[str]]:
    for name in ("lit", "llvm-lit", "lit.py"):
        if found := shutil.which(name, path=path):
            return [sys.executable, found] if name == "lit.py" else [found]
    return None


def write_all(descriptor: int, data: bytes) -> None:
    while data:
        try:
            data = data[os.write(descriptor, data):]
        except BlockingIOError:
            select.select([], [descriptor], [])


def write(data: bytes) -> None:
    """Writes to standard output unbuffered, so that an error shows here."""
    try:
        write_all(1, data)
    except OSError as error:
        raise Trouble("cannot write to standard output: "
                      f"{error.strerror}") from error


def parse(parser: argparse.ArgumentParser) \
        -> Tuple[argparse.Namespace, List[str]]:
    """argparse itself would hide a failure to write --help."""
    printed = io.StringIO()
    try:
        with contextlib.redirect_stdout(printed):
            return parser.parse_known_args()
    finally:
        write(printed.getvalue().encode())


def run_lit(lit: List[str], folder: Path, path: str) -> int:
    with tempfile.TemporaryDirectory(prefix="llgen-test-") as scratch:
        Path(scratch, "lit.site.cfg.py").write_text(
            f"config.test_source_root = {str(folder.resolve())!a}\n"
            f"config.test_exec_root = {scratch!a}\n"
            f"lit_config.load_config(config, {str(CONFIG)!a})\n")
        # The suite creates this if it cannot write an update.
        marker = Path(scratch, "failed-write")
        log = Path(scratch, "errors")
        with log.open("wb") as errors, subprocess.Popen(
                [*lit, f"-Dwrite_marker={marker}", scratch],
                stdout=subprocess.PIPE, stderr=errors,
                env={**os.environ, "PATH": path,
                     "PYTHONUNBUFFERED": "1"}) as process:
            assert process.stdout
            try:
                for line in process.stdout:
                    write(visible_bytes(line))
            except Trouble:
                # lit is left to finish, so that no update is cut short.
                process.stdout.read()
                raise
        said = log.read_bytes()
        write_all(2, visible_bytes(said))
        # Python exits with 1 after an exception, as lit does if a test fails.
        if process.returncode and (process.returncode not in (1, 2)
                                   or b"Traceback" in said):
            raise Trouble("lit did not finish")
        if marker.exists():
            raise Trouble("an expected output cannot be written")
    return process.returncode


def run() -> int:
    parser = make_parser()
    args, options = parse(parser)
    path = os.pathsep.join(os.get_exec_path() + LLVM_DIRS)
    lit = find_lit(path)
    if not lit:
        parser.error("cannot find lit; install it or put it on PATH")
    if not args.folder.is_dir():
        parser.error(f"'{args.folder}' is not a folder")
    if args.grammar:
        options.append(f"-Dgrammar={args.grammar}")
    if args.parser:
        binary = shutil.which(args.parser) or shutil.which(f"./{args.parser}")
        if not binary:
            parser.error(f"cannot run the parser '{args.parser}'")
        options.append(f"-Dparser={binary}")
    if args.update:
        options.append("-Dupdate")
    return run_lit([*lit, "-v", *options], args.folder, path)


def main() -> int:
    try:
        return run()
    except (Trouble, OSError) as error:
        message = str(error)
    except MemoryError:
        message = "out of memory"
    with contextlib.suppress(OSError):
        write_all(2, f"llgen-test: error: {visible(message)}\n".encode())
    return 2


if __name__ == "__main__":
    sys.exit(main())
