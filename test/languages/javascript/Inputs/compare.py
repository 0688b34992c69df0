"""Compares parse-javascript with acorn. See comparison.py."""

import pathlib
import re
import sys

HERE = pathlib.Path(__file__).resolve().parent
sys.dont_write_bytecode = True
sys.path.insert(0, str(HERE.parents[1] / "Inputs"))
import comparison  # noqa: E402

# Regular expressions and templates fall apart, so they are damaged within too.
TOKEN = re.compile(
    rb"""(?P<comment>//[^\r\n]* | /\*.*?\*/)
       | "(?:\\.|[^"\\\n])*" | '(?:\\.|[^'\\\n])*'
       | \.?\d(?:[eE][-+]|[\w.])* | \#?[\w$\x80-\xFF]+ | \.\.\. | => | \?\.
       | \+\+ | -- | (?:&& | \|\| | \?\? | \*\* | << | >>>? | [=!]=)=?
       | [-+*/%&|^<>]= | \S""",
    re.S | re.X)
VOCABULARY = b"""( ) [ ] { } ; , : . ... ?. ? => = += === < * / + ++ ! && ?? x
    1 "s" `t` /r/ null this new in of typeof if else while do for switch case
    default return break throw try catch var let const function class extends
    static get async await yield import export""".split()

comparison.main(comparison.Language(
    "javascript", ".js", TOKEN, VOCABULARY, tool="node", has_lines=True,
    oracle=lambda node: [node, str(HERE / "verdicts.js")]))
