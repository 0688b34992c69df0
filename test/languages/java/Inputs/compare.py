"""Compares parse-java with the parser of a JDK 17. See comparison.py."""

import pathlib
import re
import sys

HERE = pathlib.Path(__file__).resolve().parent
sys.dont_write_bytecode = True
sys.path.insert(0, str(HERE.parents[1] / "Inputs"))
import comparison  # noqa: E402

TOKEN = re.compile(
    rb"""(?P<comment>//[^\r\n]* | /\*.*?\*/)
       | "{3}(?:\\.|.)*?"{3} | "(?:\\.|[^"\\])*" | '(?:\\.|[^'\\])*'
       | \.?\d(?:[eEpP][-+]|[\w.])* | [\w$\x80-\xFF]+ | \.\.\. | -> | ::
       | \+\+ | -- | && | \|\| | <<=? | >>>?= | [-+*/%&|^<>=!]= | \S""",
    re.S | re.X)
VOCABULARY = b"""( ) [ ] { } < > ; , : . ... :: -> @ ? = += == * & + ++ ! x 1
    "s" 'c' null this super new instanceof if else while do for switch case
    default return break throw throws try catch finally int void var final
    static public class interface enum record extends implements import
    yield""".split()

comparison.main(comparison.Language(
    "java", ".java", TOKEN, VOCABULARY, tool="java",
    oracle=lambda java: [java, "-XX:+UseSerialGC",
                         str(HERE / "Verdicts.java")]))
