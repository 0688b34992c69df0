"""Compares parse-go with Go 1.19's gofmt. See comparison.py."""

import pathlib
import re
import sys

HERE = pathlib.Path(__file__).resolve().parent
sys.dont_write_bytecode = True
sys.path.insert(0, str(HERE.parents[1] / "Inputs"))
import comparison  # noqa: E402

TOKEN = re.compile(
    rb"""(?P<comment>//[^\n]* | /\*.*?\*/)
       | `[^`]*` | "(?:\\.|[^"\\\n])*" | '(?:\\.|[^'\\\n])*'
       | \.?\d(?:[eEpP][-+]|[\w.])* | [\w\x80-\xFF]+ | \.\.\. | <- | --
       | \+\+ | && | \|\| | (?:<< | >> | &\^)=? | [-+*/%&|^<>=!:]= | \S""",
    re.S | re.X)
VOCABULARY = b"""( ) [ ] { } ; , : . ... <- = := += == < * & + ++ ! ~ | x _ 1
    "s" 'c' if else for range switch select case default return break goto go
    defer func var const type struct interface map chan import""".split()

comparison.main(comparison.Language(
    "go", ".go", TOKEN, VOCABULARY, tool="gofmt", has_lines=True,
    oracle=lambda gofmt: [sys.executable, str(HERE / "verdicts.py"), gofmt]))
