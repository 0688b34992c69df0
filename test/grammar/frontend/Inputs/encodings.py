"""Runs the tools on their files as people save them, and on a terminal."""
import os
import pty
import re
import subprocess
from pathlib import Path

SAMPLES = {
    "g.llg": """// Größe,
// in two lines.
%type <std::pair<int,
\tint>> S
%productions
// The start.
S ::= %if { a &&
  b } "x" { f(
\t); } | "x" | "é" "y"? "y"? ;
""",
    "g.y": "/* é */\n%token A\n%%\ns : A {\n} | s '+' A { f(); } // end\n",
    "g.bnf": "<s> ::= é <l> | { y }\n<l> ::= [\n",
    "g.model": 'llgen-model 1\n# é\ninsert\t"é"\t5\nend\t1\n',
}
FORMS = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "no-last-newline": lambda text: text[:-1].encode(),
    "latin-1": lambda text: text.encode("latin-1"),
    "utf-16-le": lambda text: text.encode("utf-16-le"),
    "utf-16-be": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
}


def compare(name, command):
    def run(data):
        Path(name).write_bytes(data)
        done = subprocess.run(command, shell=True, capture_output=True)
        return done.returncode, done.stdout, done.stderr

    plain = run(SAMPLES[name].encode())
    assert plain[0] == 0, plain
    same, others = [], {}
    for form, encode in FORMS.items():
        result = run(encode(SAMPLES[name]))
        first_line = result[2].decode().partition("\n")[0]
        (same if result == plain
         else others.setdefault(first_line, [])).append(form)
    print(f"{command.split()[0]} {name}: same for", *same)
    for first_line, forms in others.items():
        print(f"  {' '.join(forms)}: {first_line}")


def shown_on_terminal(command):
    ours, theirs = pty.openpty()
    with subprocess.Popen(command.split(), stdout=theirs, stderr=theirs,
                          env={**os.environ, "NO_COLOR": "1"}):
        os.close(theirs)
        shown = b""
        try:
            while piece := os.read(ours, 65536):
                shown += piece
        except OSError:  # Linux's way to say that the other end is closed.
            pass
    os.close(ours)
    return shown.decode().replace("\r\n", "\n")


Path("plain.llg").write_bytes(SAMPLES["g.llg"].encode())
Path("m.llg").write_bytes('%model "g.model" %productions S ::= "é" ;'.encode())
compare("g.llg", "llgen g.llg && cat g.h g.cpp")
compare("g.llg", "llgen-dump g.llg")
compare("g.llg", "llgen-opt g.llg")
compare("g.llg", "llgen-diff plain.llg g.llg")
compare("g.y", "llgen-opt --from=yacc g.y")
compare("g.bnf", "llgen-opt --from=bnf g.bnf")
compare("g.model", "llgen m.llg && cat m.cpp")

CONTROLS = "\0\x1b[2J\x7f\x9b\u202e"
Path("c.llg").write_bytes("""// @
%token t /@a/ %name t "@" %type <T/*@*/> S %declarations { /*@*/ }
%productions
S ::= %if { f("@") } t T<g("@")> { h("@"); } | "@" "@"? "@"? ;
T<U/*@*/ u> ::= ;
""".replace("@", CONTROLS).encode())
Path("c.y").write_bytes(f'%%\ns : "{CONTROLS}" ;'.encode())
COMMANDS = [
    "llgen --check c.llg", "llgen-opt c.llg", "llgen-opt --from=yacc c.y",
    *(f"llgen-dump --format={to} c.llg"
      for to in ("text", "json", "html", "dot")),
    *(f"llgen-diff --format={to} plain.llg c.llg" for to in ("text", "json")),
]
for command in COMMANDS:
    text = shown_on_terminal(command)
    assert "2J" in text, (command, text)
    assert not re.search("[\0-\b\v-\x1f\x7f-\x9f\u202e]", text), command
print(len(COMMANDS), "commands show no control character on a terminal")
