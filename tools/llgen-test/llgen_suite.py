"""A lit test format for grammars and their samples.

It is a module, not part of lit.cfg.py, because lit's workers import it.
"""

import functools
import os
import shlex
import subprocess
from pathlib import Path
from typing import Any, Iterator, List, Optional, Set, Tuple

import lit.formats
import lit.Test

from llgen_files import as_text, difference, matches
from llgen_script import is_script, run_script

EXPECTED = ".expected"
MODEL_START = "llgen-model "
OPTIONS_FILE = "llgen.args"
DEFAULT_OPTIONS = ["--tree"]
NOT_SAMPLES = (OPTIONS_FILE, "Inputs", "Output", "CMakeLists.txt", "README.md",
               "__pycache__")


class Unusable(Exception):
    """A test that cannot be run, so that its output is never to be saved."""


class Unwritable(Unusable):
    """An update that cannot be saved."""


def is_listed(name: str) -> bool:
    return not (name in NOT_SAMPLES or name.startswith((".", "lit."))
                or name.endswith((EXPECTED, "~")))


def nearest(sample: Path, root: Path, pattern: str) -> List[Path]:
    """The matches in the first folder from the sample up to root with any."""
    for folder in sample.parents:
        found = sorted(folder.glob(pattern))
        if found or folder == root:
            return found
    return []


def transcript(command: List[str], folder: Path, timeout: int) -> bytes:
    """Both outputs and the exit code, in a form that names no machine."""
    try:
        run = subprocess.run(command, cwd=folder, stdin=subprocess.DEVNULL,
                             capture_output=True, timeout=timeout or None)
    except (OSError, subprocess.TimeoutExpired) as error:
        raise Unusable(str(error)) from error
    if run.returncode not in (0, 1):
        raise Unusable(f"{shlex.join(command)} exits with {run.returncode}\n"
                       + run.stderr.decode(errors="replace"))
    text = run.stdout
    if run.stderr:
        text += b"--- standard error\n" + run.stderr
    if run.returncode:
        text += b"--- exit code %d\n" % run.returncode
    return text


def replace(path: Path, text: bytes) -> None:
    """Writes the file whole, or leaves it as it was."""
    path = path.resolve()
    temporary = path.with_name(f".llgen-{os.getpid()}")
    try:
        temporary.write_bytes(text)
        temporary.replace(path)
    except OSError as error:
        temporary.unlink(missing_ok=True)
        raise Unwritable(f"cannot write '{path}': {error.strerror}") from error


def identity(path: Path) -> Tuple[int, int]:
    status = path.stat()
    return status.st_dev, status.st_ino


@functools.lru_cache(maxsize=None)
def inputs(root: Path, *named: Optional[str]) -> Set[Tuple[int, int]]:
    """The files that the suite in `root` reads or runs, by their identity."""
    paths = [*root.parent.glob("*.llg"), *map(Path, filter(None, named))]
    for folder, subfolders, names in os.walk(root):
        subfolders[:] = filter(is_listed, subfolders)
        paths += (Path(folder, name) for name in names
                  if is_listed(name) or name == OPTIONS_FILE)
    return {identity(path) for path in paths if path.is_file()}


class GrammarSuite(lit.formats.ShTest):  # type: ignore[misc]
    def __init__(self, tools: Path, grammar: Optional[str],
                 parser: Optional[str], update: bool,
                 write_marker: Optional[str]) -> None:
        super().__init__(execute_external=True)
        self.tools = tools
        self.grammar = grammar
        self.parser = parser
        self.update = update
        self.write_marker = write_marker

    def getTestsInDirectory(self, suite: Any, path: Tuple[str, ...],
                            lit_config: Any, config: Any) -> Iterator[Any]:
        if not all(map(is_listed, path)):
            return
        for file in sorted(Path(suite.getSourcePath(path)).iterdir()):
            if (file.is_file() and is_listed(file.name)
                    and file.name not in config.excludes):
                yield lit.Test.Test(suite, path + (file.name,), config)

    def execute(self, test: Any, lit_config: Any) -> Any:
        file, root = Path(test.getSourcePath()), Path(test.suite.source_root)
        try:
            if file.suffix == ".llg" and is_script(file):
                return run_script(test, lit_config)
            actual = transcript(self.command(file, root), file.parent,
                                lit_config.maxIndividualTestTime)
            return self.compare(file.with_name(file.name + EXPECTED), actual,
                                root)
        except (Unusable, OSError, ValueError) as error:
            if isinstance(error, Unwritable) and self.write_marker:
                Path(self.write_marker).touch()
            return lit.Test.UNRESOLVED, f"{error}\n"

    def compare(self, path: Path, actual: bytes,
                root: Path) -> Tuple[Any, str]:
        expected = path.read_bytes() if path.exists() else None
        if expected is not None and matches(expected, actual):
            return lit.Test.PASS, ""
        if not self.update:
            state = "is missing" if expected is None else "differs"
            return lit.Test.FAIL, (
                f"{path.name} {state}; 'llgen-test --update' writes it\n"
                + difference(path.name, expected or b"", actual))
        # Through a link, the expected output may be some other file.
        if expected is not None and (
                identity(path) in inputs(root, self.grammar, self.parser)
                or as_text(expected).startswith(MODEL_START)):
            raise Unwritable(f"cannot write '{path}': it is an input")
        replace(path, actual)
        return lit.Test.PASS, f"wrote {path}\n"

    def command(self, file: Path, root: Path) -> List[str]:
        if file.suffix == ".llg":
            return [str(self.tools / "llgen-dump"), "--conflicts", "--",
                    file.name]
        options = DEFAULT_OPTIONS
        for found in nearest(file, root, OPTIONS_FILE):
            options = shlex.split(as_text(found.read_bytes()), comments=True)
        if self.parser:
            return [self.parser, *options, "--", file.name]
        grammar = os.path.relpath(self.grammar_for(file, root), file.parent)
        return [str(self.tools / "llgen-parse"), *options, "--", grammar,
                file.name]

    def grammar_for(self, sample: Path, root: Path) -> Path:
        if self.grammar:
            return Path(self.grammar)
        found = nearest(sample, root.parent, "*.llg")
        if len(found) != 1:
            raise Unusable(f"found {len(found)} grammars for {sample.name}; "
                           "name one with --grammar")
        return found[0]
