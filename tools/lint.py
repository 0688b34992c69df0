#!/usr/bin/env python3
"""Runs the formatter, the linters and the type checker on hand-written files.

usage: lint.py BUILD_DIR

clang-tidy is slow, so a pass is remembered by a hash of all that it read.
"""

import hashlib
import json
import os
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
CACHE = (Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")
         / "llgen" / "tidy")
TIDY = "clang-tidy-14"
# tools/dev.sh installs the VS Code extension's packages there.
MODULES = Path.home() / ".cache" / "llgen" / "editors" / "node_modules"


def output_of(command: list[str], directory: Path = ROOT) -> str:
    return subprocess.run(command, cwd=directory, check=True, text=True,
                          stdout=subprocess.PIPE).stdout


def hand_written(*patterns: str) -> list[str]:
    files = output_of(["git", "ls-files", "--", *patterns]).splitlines()
    # A test's inputs are data, often broken on purpose.
    return [name for name in files
            if not {"Generated", "Inputs"} & set(Path(name).parts)
            and not Path(name).match("grammars/*/test/*")]


def flags_of(command: str) -> list[str]:
    """The options of a compile command that decide what the code means."""
    words = shlex.split(command)
    return [word for before, word in zip(words, words[1:])
            if word.startswith(("-I", "-D", "-std=", "-isystem"))
            or before == "-isystem"]


def fingerprint(source: Path, flags: list[str], salt: str) -> str:
    rule = output_of(["c++", "-MM", *flags, str(source)])
    digest = hashlib.sha256(salt.encode())
    digest.update(" ".join(flags).replace(str(ROOT), "").encode())
    for name in shlex.split(rule.replace("\\\n", ""))[1:]:
        digest.update(Path(name).read_bytes())
    return digest.hexdigest()


def tidy(source: Path, flags: list[str], salt: str) -> bool:
    passed = CACHE / fingerprint(source, flags, salt)
    if passed.exists():
        return True
    run = subprocess.run([TIDY, "--quiet", str(source), "--", *flags],
                         text=True, capture_output=True, check=False)
    if run.returncode == 0:
        passed.touch()
    else:
        print(run.stdout or run.stderr, flush=True)
    return run.returncode == 0


def tidy_all(build: Path) -> bool:
    database = json.loads((build / "compile_commands.json").read_text())
    flags = {Path(entry["file"]): flags_of(entry["command"])
             for entry in database}
    sources = [ROOT / name for name in hand_written("*.cpp")]
    unbuilt = [source for source in sources if source not in flags]
    for source in unbuilt:
        print(f"{source}: error: no target builds this file")
    salt = output_of([TIDY, "--version"]) + (ROOT / ".clang-tidy").read_text()
    CACHE.mkdir(parents=True, exist_ok=True)
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        results = list(pool.map(lambda path: tidy(path, flags[path], salt),
                                [path for path in sources if path in flags]))
    return all(results) and not unbuilt


def main() -> int:
    if len(sys.argv) != 2:
        print(__doc__, file=sys.stderr)
        return 2
    python, javascript = hand_written("*.py"), hand_written("*.js")
    commands = [
        ["clang-format-14", "--dry-run", "-Werror",
         *hand_written("*.cpp", "*.h")],
        ["flake8", *python],
        # lit, which the test suites import, has no type annotations.
        ["mypy", "--strict", "--ignore-missing-imports",
         *[name for name in python if not name.startswith("test/")]],
        ["shellcheck", *hand_written("*.sh", ".ci/run")],
        [str(MODULES / ".bin" / "eslint"), *javascript],
        [str(MODULES / ".bin" / "tsc"), "--noEmit", "--allowJs", "--checkJs",
         "--strict", "--skipLibCheck", "--target", "es2022", "--module",
         "commonjs", "--baseUrl", str(MODULES), "--typeRoots",
         str(MODULES / "@types"), "--types", "node,vscode",
         *[name for name in javascript if not name.startswith("test/")]],
        ["luacheck", "--quiet", "--read-globals", "vim", "--",
         *hand_written("tools/*.lua")],
    ]
    failed = [command[0] for command in commands
              if subprocess.run(command, cwd=ROOT, check=False).returncode]
    if not tidy_all(Path(sys.argv[1])):
        failed.append(TIDY)
    print("lint failed: " + ", ".join(failed) if failed else "lint passed")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
