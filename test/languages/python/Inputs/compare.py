"""Compares parse-python with Python 3.11's ast.parse. See comparison.py."""

import pathlib
import re
import sys

HERE = pathlib.Path(__file__).resolve().parent
sys.dont_write_bytecode = True
sys.path.insert(0, str(HERE.parents[1] / "Inputs"))
import comparison  # noqa: E402

TOKEN = re.compile(
    rb"""(?P<comment>\#[^\r\n]* | \\\r?\n)
       | [A-Za-z]{0,2} (?: "{3}(?:\\.|.)*?"{3} | '{3}(?:\\.|.)*?'{3}
                         | "(?:\\.|[^"\\\n])*" | '(?:\\.|[^'\\\n])*' )
       | \.?\d(?:[eE][-+]|[\w.])* | [\w\x80-\xFF]+ | \.\.\. | ->
       | (?:\*\* | // | << | >>)=? | [-+*/%@&|^<>=!:]= | \S""",
    re.S | re.X)
VOCABULARY = b"""( ) [ ] { } ; , : . ... -> @ = := += == < * ** / - ~ | x _ 1
    1j "s" b"b" None and or not in is if elif else while for try except finally
    with as def class lambda return yield from import raise del pass global
    assert async await match case""".split()

comparison.main(comparison.Language(
    "python", ".py", TOKEN, VOCABULARY, tool="python3.11", has_lines=True,
    oracle=lambda python: [python, str(HERE / "verdicts.py")]))
