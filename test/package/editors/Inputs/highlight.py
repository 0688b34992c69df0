"""Prints files as an editor highlights them, with «class text» for each run.

usage: highlight.py vim|textmate EDITORS_DIR FILE...
"""
import itertools
import json
import pathlib
import re
import subprocess
import sys

# A class, the Vim highlight groups that show it, and its TextMate scopes.
CLASSES = [
    ("comment", "Comment", "comment"),
    ("directive", "PreProc", "keyword.control.directive"),
    ("error", "Error", "invalid"),
    ("rule", "Function", "entity.name.function"),
    ("label", "Identifier", "variable.parameter"),
    ("op", "Operator", "keyword.operator"),
    ("keyword", "Keyword Statement Conditional", "keyword"),
    ("type", "Type", "storage.type"),
    ("number", "Number", "constant.numeric"),
    ("escape", "SpecialChar", "constant.character.escape"),
    ("pattern", "Constant", "string.regexp"),
    ("text", "String Character cppRawStringDelimiter", "string.quoted"),
    ("ref", "Special", "variable.language"),
    ("edge", "Delimiter", "punctuation.section.embedded"),
]


def by_vim(editors, path):
    """For each line, the class of each character."""
    script = pathlib.Path(__file__).with_name("groups.vim")
    output = subprocess.check_output(
        ["vim", "-Nes", "-u", "NONE", "-i", "NONE", "-n",
         "--cmd", f"let &rtp = '{editors}/vim,' . $VIMRUNTIME | syntax on",
         "-S", script, path], stdin=subprocess.DEVNULL, text=True)
    names = {group: name for name, groups, _ in CLASSES
             for group in groups.split()}
    for line in output.splitlines():
        yield [next((names[group] for group in links if group in names), "")
               for links in json.loads(line)]


class TextMate:
    """The part of the TextMate engine that the grammar uses."""

    def __init__(self, grammar):
        self.repository = grammar["repository"]
        # For each open rule: itself, its end and the scope of its content.
        self.stack = [(grammar, None, "")]

    def rules(self, parent):
        for rule in parent.get("patterns", []):
            if "include" in rule:
                rule = self.repository[rule["include"][1:]]
            if "match" in rule or "begin" in rule:
                yield rule
            else:
                yield from self.rules(rule)

    def scopes(self, line):
        """The innermost scope of each character of the next line."""
        scopes = []
        while True:
            parent, end, inside = self.stack[-1]
            choices = [(parent, end)] if end else []
            choices += [(rule, re.compile(rule.get("match") or rule["begin"]))
                        for rule in self.rules(parent)]
            found = [(match, rule) for rule, pattern in choices
                     if (match := pattern.search(line, len(scopes)))]
            if not found:
                return scopes + [inside] * (len(line) - len(scopes))
            match, rule = min(found, key=lambda pair: pair[0].start())
            scope = rule.get("name", inside)
            edge = rule.get("captures", {}).get("0", {}).get("name", scope)
            scopes += [inside] * (match.start() - len(scopes))
            scopes += [edge] * len(match[0])
            if match.re is end:
                self.stack.pop()
            elif "begin" in rule:
                closer = re.sub(r"\\1", lambda _: re.escape(match[1]),
                                rule["end"])
                self.stack.append((rule, re.compile(closer), scope))


def by_textmate(editors, path):
    """The same, with the grammar that the extension has for the file."""
    extension = editors / "vscode"
    parts = json.loads((extension / "package.json").read_text())["contributes"]
    language, = parts["languages"]
    entry, = parts["grammars"]
    grammar = json.loads((extension / entry["path"]).read_text())
    json.loads((extension / language["configuration"]).read_text())
    assert path.suffix in language["extensions"]
    assert entry["language"] == language["id"]
    assert entry["scopeName"] == grammar["scopeName"]
    engine = TextMate(grammar)
    for line in path.read_text().splitlines():
        yield [next((name for name, _, prefix in CLASSES
                     if scope.startswith(prefix)), "")
               for scope in engine.scopes(line)]


def main(editor, editors, *files):
    highlight = {"vim": by_vim, "textmate": by_textmate}[editor]
    for path in map(pathlib.Path, files):
        for line, classes in zip(path.read_text().splitlines(),
                                 highlight(pathlib.Path(editors), path)):
            for name, run in itertools.groupby(zip(classes, line),
                                               key=lambda pair: pair[0]):
                text = "".join(character for _, character in run)
                print(f"«{name} {text}»" if name else text, end="")
            print()


if __name__ == "__main__":
    main(*sys.argv[1:])
