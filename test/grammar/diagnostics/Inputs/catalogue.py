"""Usage: catalogue.py ROOT small|large. Checks the catalogue of diagnostics.

Runs the cases that need a large grammar, or the others.
"""
import re
import shlex
import subprocess
import sys
from pathlib import Path

ROOT = Path(sys.argv[1])
CODE = r"[a-z]+(?:-[a-z]+)*"
LARGE = shlex.join([sys.executable, str(ROOT / "test/grammar/scale/Inputs/large.py")])
# The commands that cases.txt describes.
PRELUDE = """
large() { %s "$@"; }
check() { llgen --check --diagnostics=json -; }
grammar() { printf '%%s\\n' "$1" | check; }
rules() { grammar "%%productions $1"; }
run() {
  printf '%%s\\n' "$1" > g.llg
  shift
  llgen-parse --diagnostics=json "$@" g.llg
}
opt() { text=$1; shift; printf '%%b\\n' "$text" | llgen-opt "$@" -; }
""" % LARGE


def documented_codes():
    """Those of diagnostics.md, which leaves syntax errors to repair.md."""
    tables = "".join(
        table for page in ("diagnostics.md", "repair.md")
        for table in re.findall(r"^\| Code \|.*\n(?:\|.*\n)+",
                                (ROOT / "docs" / page).read_text("utf-8"),
                                re.M))
    return set(re.findall(rf"^\| `({CODE})` \|", tables, re.M))


def read_source():
    """All the C++ but its comment lines, with string literals joined."""
    text = "".join(
        path.read_text("utf-8") for folder in ("include", "lib", "tools")
        for path in sorted((ROOT / folder).rglob("*"))
        if path.suffix in (".h", ".cpp") and path.parent.name != "Generated")
    return re.sub(r'(?m)^ *//.*|"\n\s*"', "", text)


def reported_codes(source):
    """The literals that stand where a diagnostic's code does."""
    places = (r"\b(?:error|warning|fail|complain)\(", r"Code =",
              r"\breportDuplicate\(Report,", r'\bfail\([^;]*",')
    codes = set(re.findall(rf'(?:{"|".join(places)})\s*"({CODE})"', source))
    return codes | set(re.findall(rf'"({CODE}-token)"', source))


def triggers(code, words, command, source):
    done = subprocess.run(["sh", "-c", PRELUDE + command], input=b"",
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    output = done.stdout.decode()
    if words:
        tied = rf'(?:"{code}"|{code.title().replace("-", "")}Code,)[^;]*'
        if words in output and re.search(tied + re.escape(words), source):
            return True
    elif re.search(rf'"code": ?"{code}"', output):
        return True
    print(output[:1000])
    return False


def main():
    source = read_source()
    documented = documented_codes()
    listed = Path(__file__).with_name("cases.txt").read_text("utf-8")
    cases = re.findall(rf"^({CODE})(?: \[(.*?)\])?: +(.*)", listed, re.M)
    tested = {code for code, _, _ in cases}
    chosen = [case for case in cases
              if ("large " in case[2]) == (sys.argv[2] == "large")]
    faults = {
        "not in the manual": (reported_codes(source) | tested) - documented,
        "not in the source": {c for c in documented if f'"{c}"' not in source},
        "without a case in cases.txt": documented - tested,
        "not triggered": {case[0] for case in chosen
                          if not triggers(*case, source)},
    }
    for fault, codes in faults.items():
        if codes:
            print(f"{fault}:", *sorted(codes))
    return any(faults.values())


sys.exit(main())
