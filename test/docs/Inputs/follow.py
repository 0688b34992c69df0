"""Follows pages of the manual as a reader would, and reports what is untrue.

usage: follow.py WORK_DIR BUILD_DIR PAGE...

docs/development.md says what is done with each kind of block.
"""
import json
import os
import pathlib
import re
import shutil
import subprocess
import sys

TESTS = pathlib.Path(__file__).resolve().parent.parent
ROOT = TESTS.parent.parent

BLOCK = re.compile(r"(?:`(?P<shown>[\w./-]+\.\w+)`:\n\n)?"
                   r"^```(?P<language>\S*) ?(?P<hidden>\S*)\n"
                   r"(?P<body>.*?)^```$", re.M | re.S)
# The prompt is `>` where a line of output starts with `$`.
STEP = re.compile(r"^([$>] )((?:.*\\\n)*.*)\n((?:(?!\1).*\n)*)", re.M)

# What a piece of a grammar may get for lack of the rest.
INCOMPLETE = {"duplicate-rule", "undeclared-object", "undefined-precedence",
              "undefined-symbol", "unknown-literal", "untyped-value"}


class Untrue(Exception):
    pass


def run(command, text=""):
    return subprocess.run(["bash", "-c", command], input=text, text=True,
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT)


def check_transcript(body):
    if not STEP.match(body):
        raise Untrue("a transcript starts with a command")
    for _, command, expected in STEP.findall(body):
        if re.fullmatch(r"cd \S+", command):
            os.chdir(command[3:])
            continue
        result = run(command)
        pattern = ".*".join(map(re.escape, re.split(r"\.\.\.\n?", expected)))
        if not re.fullmatch(pattern, result.stdout, re.S):
            raise Untrue(f"$ {command}\n{result.stdout}"
                         f"but the page has:\n{expected}")
        # Exit code 1 is a finding, which the page has to show.
        if result.returncode not in ((0, 1) if expected else (0,)):
            raise Untrue(f"$ {command}\nexits with {result.returncode}")


def check_grammar(body):
    is_whole = re.search(r"^%productions", body, re.M)
    if not is_whole:
        body = (body + "%productions Start ::= ;" if body.startswith("%")
                else "%productions " + body)
    found = json.loads(run("llgen --check --diagnostics=json -", body).stdout)
    for diagnostic in found:
        if diagnostic["severity"] == "error" and (
                is_whole or diagnostic["code"] not in INCOMPLETE):
            raise Untrue(diagnostic["message"])


def check_shell(body):
    if complaint := run("bash -n", body).stdout:
        raise Untrue(complaint)


def check_text(body):
    if body.startswith("$ "):
        raise Untrue("a transcript's language is 'console'")


def apply_diff(path, body):
    def side(signs):
        return "".join(line[1:] for line in body.splitlines(keepends=True)
                       if line[0] in signs)
    if not path.is_file() or path.read_text().count(side(" -")) != 1:
        raise Untrue(f"the diff does not fit one place in {path}")
    path.write_text(path.read_text().replace(side(" -"), side(" +")))


CHECKS = {
    "console": check_transcript,
    "llg": check_grammar,
    "sh": check_shell,
    "json": json.loads,
    "python": lambda body: compile(body, "example", "exec"),
    "cpp": check_text,
    "cmake": check_text,
    "lua": check_text,
    "yacc": check_text,
    "text": check_text,
}


def follow_block(page, block):
    language, body = block["language"], block["body"]
    name = block["hidden"] or block["shown"]
    if language == "diff":
        return apply_diff(pathlib.Path(name or ""), body)
    if language not in CHECKS:
        raise Untrue("a block's language is diff, " + ", ".join(CHECKS))
    if name and language != "console":
        pathlib.Path(name).parent.mkdir(exist_ok=True)
        pathlib.Path(name).write_text(body)
    if language == "cpp" and not any(f"{page.stem}/{name}" in test.read_text()
                                     for test in TESTS.glob("*.test")):
        raise Untrue(f"no test in {TESTS} compiles this example")
    CHECKS[language](body)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", BLOCK.sub("", page.read_text()), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")
            for heading in headings}


def follow_link(page, link):
    path, _, anchor = link[1].partition("#")
    target = page.parent / path if path else page
    if not target.exists() or anchor and anchor not in anchors(target):
        raise Untrue(f"broken link to {link[1]}")


def follow(page):
    """Yields a located message for each fault of the page."""
    text = page.read_text()
    prose = re.sub(r"(?ms)^```.*?^```$|`[^`]*`",
                   lambda code: " " * len(code[0]), text)
    links = re.finditer(r"\]\((?!\w+:)([^)\s]+)\)", prose)
    for action, parts in ((follow_block, BLOCK.finditer(text)),
                          (follow_link, links)):
        for part in parts:
            try:
                action(page, part)
            except (Untrue, SyntaxError, ValueError) as error:
                line = text.count("\n", 0, part.start()) + 1
                yield f"{page}:{line}: error: {error}"


def main(work, build, *pages):
    faults = []
    for page in map(pathlib.Path, pages):
        folder = pathlib.Path(work, page.stem)
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir(parents=True)
        os.chdir(folder)
        os.symlink(ROOT / "grammars", "grammars")
        os.symlink(build, "build")
        faults += follow(page)
    return "\n".join(faults) or None


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
