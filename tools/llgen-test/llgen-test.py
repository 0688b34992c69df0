#!/usr/bin/env python3
"""Runs a folder of grammars and samples as a lit suite."""

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import List, Optional

VERSION = "@PROJECT_VERSION@"
# Where the LLVM that llgen is built with keeps lit and FileCheck.
LLVM_DIRS = ["@LLVM_TOOLS_BINARY_DIR@",
             "@LLVM_INSTALL_PREFIX@/build/utils/lit"]
CONFIG = Path(__file__).resolve().parent.parent / "share/llgen/lit.cfg.py"


def make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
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
                        version=f"llgen-test {VERSION}")
    return parser


def find_lit(path: str) -> Optional[List[str]]:
    for name in ("lit", "llvm-lit", "lit.py"):
        if found := shutil.which(name, path=path):
            return [sys.executable, found] if name == "lit.py" else [found]
    return None


def main() -> int:
    parser = make_parser()
    args, options = parser.parse_known_args()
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

    with tempfile.TemporaryDirectory(prefix="llgen-test-") as scratch:
        Path(scratch, "lit.site.cfg.py").write_text(
            f"config.test_source_root = {str(args.folder.resolve())!a}\n"
            f"config.test_exec_root = {scratch!a}\n"
            f"lit_config.load_config(config, {str(CONFIG)!a})\n")
        status = subprocess.call([*lit, "-v", *options, scratch],
                                 env={**os.environ, "PATH": path})
    return status if status in (0, 1) else 2


if __name__ == "__main__":
    sys.exit(main())
