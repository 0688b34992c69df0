"""The RUN: lines of a grammar.

lit takes its keywords wherever they stand, also in a grammar's literals, and
pastes paths into commands unquoted. Here a keyword counts only at the start of
a line of a comment, and a path stays one word.
"""

import re
import shlex
from pathlib import Path
from typing import Any, Dict, Iterable, Iterator, Tuple
from unittest import mock

import lit.TestRunner

from llgen_files import as_text

# A comment, or text in which a comment's opener means nothing: a C++ raw
# string, a literal or a pattern. The "(*" of C++ is told by the name after it.
LEXEME = re.compile(r"""
    (?P<comment> //[^\n]* | /\*.*?\*/ | \(\*(?![a-z_$(]|[A-Z][a-z)]).*?\*\) )
  | \bR"(?P<delimiter>\w*)\( .*? \)(?P=delimiter)"
  | "(?:\\.|[^"\\\n])*" | '(?:\\.|[^'\\\n])*'
  | /(?:\\.|\[(?:\\.|[^]\\\n])*\]|[^/\\\n[])+/(?!/)
""", re.VERBOSE | re.DOTALL)


def directives(path: Path,
               keywords: Iterable[str]) -> Iterator[Tuple[int, str, str]]:
    """Yields the line number, the keyword and the rest of each directive."""
    text = as_text(path.read_bytes())
    line = re.compile(r"^[ \t/*(!#]*(%s)(.*)"
                      % "|".join(map(re.escape, keywords)), re.MULTILINE)
    for lexeme in LEXEME.finditer(text):
        comment = lexeme["comment"] or ""
        if not comment.startswith("//"):
            comment = comment[:-2]
        for found in line.finditer(comment):
            number = text.count("\n", 0, lexeme.start() + found.start()) + 1
            yield number, found[1], found[2]


def is_script(path: Path) -> bool:
    return any(directives(path, ["RUN:"]))


class PathQuoter:
    """Expands %s, %t and their like in commands, as the shell needs them."""

    PIECE = re.compile(r"%%|%basename_t|%[/:]?[sSptT]|\\[^%]|.", re.DOTALL)

    def __init__(self, test: Any) -> None:
        folder, base = lit.TestRunner.getTempPaths(test)
        self.theirs = [re.compile(key) for key, _ in test.config.substitutions]
        self.paths: Dict[str, str] = dict(
            lit.TestRunner.getDefaultSubstitutions(test, folder, base))
        # The open quote, which may go on in the next line, or "(" for $(...).
        self.open = [""]

    def expand(self, command: str) -> str:
        expanded = self.PIECE.sub(self.piece, command)
        if not command.rstrip().endswith("\\"):
            self.open = [""]
        return expanded

    def piece(self, match: "re.Match[str]") -> str:
        text, line, at = match[0], match.string, match.start()
        if text in self.paths and not any(pattern.match(line, at)
                                          for pattern in self.theirs):
            return self.quote(self.paths[text]).replace("%", "%%")
        inside = self.open[-1]
        if inside == "'":
            if text.endswith("'"):
                self.open.pop()
        elif text == {'"': '"', "(": ")"}.get(inside):
            self.open.pop()
        elif (text == "(" and line[:at].endswith("$")
              or inside != '"' and text in ("'", '"', "(")):
            self.open.append(text)
        return text

    def quote(self, path: str) -> str:
        """Closes an open quote before the path, and opens it again after."""
        around = self.open[-1].strip("(")
        quoted = shlex.quote(path)
        return path if quoted == path else around + quoted + around


def run_script(test: Any, lit_config: Any) -> Any:
    def read(path: str,
             keywords: Iterable[str]) -> Iterator[Tuple[int, str, str]]:
        quoter = PathQuoter(test)
        for number, keyword, rest in directives(Path(path), keywords):
            yield (number, keyword,
                   quoter.expand(rest) if keyword == "RUN:" else rest)

    # lit has no other way to change how a script is read.
    with mock.patch.object(lit.TestRunner, "parseIntegratedTestScriptCommands",
                           read):
        return lit.TestRunner.executeShTest(test, lit_config, True)
