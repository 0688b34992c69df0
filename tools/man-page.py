#!/usr/bin/env python3
"""Writes a tool's man page from its --help and its page of the manual.

usage: man-page.py TOOL PAGE.md OUTPUT

It knows the Markdown that the manual uses: headings, paragraphs, lists,
tables, fenced blocks, code, emphasis and links.
"""

import itertools
import re
import subprocess
import sys
from pathlib import Path
from typing import Iterator, List, Match, Tuple

# groff would turn these into typographic characters, which a shell refuses.
ESCAPES = {"\\": r"\e", "-": r"\-", "'": r"\(aq", "`": r"\(ga", '"': r"\(dq",
           "^": r"\(ha", "~": r"\(ti"}
INLINE = re.compile(r"(?P<ticks>`+)(?P<code>.+?)(?P=ticks)"
                    r"|\*\*(?P<strong>.+?)\*\*"
                    r"|\*(?P<emphasis>\w[^*]*)\*"
                    r"|\[(?P<label>[^]]+)\]\((?P<target>[^)#]*)[^)]*\)"
                    r"|(?P<plain>.)")


def escape(text: str) -> str:
    return "".join(ESCAPES.get(char, char) if char.isascii()
                   else rf"\[u{ord(char):04X}]" for char in text)


def span(match: Match[str]) -> str:
    if match["code"]:
        return rf"\fB{escape(match['code'].strip())}\fR"
    if match["strong"]:
        return rf"\fB{inline(match['strong'])}\fR"
    if match["emphasis"]:
        return rf"\fI{inline(match['emphasis'])}\fR"
    if not match["label"]:
        return escape(match["plain"])
    label, target = inline(match["label"]), escape(match["target"])
    return label if target in label else rf"{label} (\fI{target}\fR)"


def inline(text: str) -> str:
    return INLINE.sub(span, text)


def text_line(roff: str) -> str:
    """Keeps a line that starts with a full stop from being a request."""
    return r"\&" + roff if roff.startswith(".") else roff


def table(lines: List[str]) -> Iterator[str]:
    """Each row is a paragraph that its first cell tags."""
    heads, _, *rows = [[cell.strip().replace(r"\|", "|")
                        for cell in re.split(r"(?<!\\)\|", line)[1:-1]]
                       for line in lines]
    for tag, *cells in rows:
        yield from [".TP", text_line(inline(tag))] if tag else [".IP"]
        for head, cell in zip(heads[1:], cells):
            if cell:
                title = f"{head}: " if len(cells) > 1 else ""
                yield from [text_line(inline(title + cell)), ".br"]


def block(lines: List[str]) -> Iterator[str]:
    """Converts the lines between two blank ones."""
    text = " ".join(line.strip() for line in lines)
    if text.startswith(("# ", "![")):
        return
    if text.startswith("## "):
        yield ".SH " + escape(text[3:].replace("`", "").upper())
    elif text.startswith("###"):
        yield ".SS " + inline(text.lstrip("# "))
    elif text.startswith("|"):
        yield from table(lines)
    elif re.match(r"(-|\d+\.) ", text):
        parts = re.split(r"^(-|\d+\.) ", "\n".join(lines), flags=re.M)
        for mark, item in zip(parts[1::2], parts[2::2]):
            yield r".IP \(bu 2" if mark == "-" else f".IP {mark} 4"
            yield text_line(inline(" ".join(item.split())))
    else:
        yield from [".PP", text_line(inline(text))]


def body(markdown: str) -> Iterator[str]:
    for index, part in enumerate(re.split(r"^```.*\n", markdown, flags=re.M)):
        lines = part.splitlines()
        if index % 2:
            yield from [".PP", ".RS 4", ".nf"]
            yield from (text_line(escape(line)) for line in lines)
            yield from [".fi", ".RE"]
            continue
        for has_text, group in itertools.groupby(lines, bool):
            if has_text:
                yield from block(list(group))


def ask(tool: Path, option: str) -> str:
    return subprocess.run([str(tool), option], check=True, text=True,
                          stdout=subprocess.PIPE).stdout


def usage_and_summary(tool: Path) -> Tuple[str, str]:
    """Reads the head of LLVM's, argparse's or a parser's --help."""
    before, usage, after = re.split(r"(?i)usage: \S+(.*(?:\n +.*)*)",
                                    ask(tool, "--help"), maxsplit=1)
    summary = (before + after).replace("OVERVIEW:", "").strip().splitlines()[0]
    return " ".join(usage.split()), summary[0].lower() + summary[1:].strip(".")


def man_page(tool: Path, page: Path) -> Iterator[str]:
    name = escape(tool.name)
    version = ask(tool, "--version").split()[-1]
    usage, summary = usage_and_summary(tool)
    yield f'.TH {name.upper()} 1 "" "llgen {version}" "llgen Manual"'
    yield from [".nh", ".ad l"]
    yield from [".SH NAME", rf"{name} \- {escape(summary)}"]
    yield from [".SH SYNOPSIS", f".B {name}", escape(usage)]
    yield ".SH DESCRIPTION"
    yield from body(page.read_text("utf-8"))
    yield ".SH SEE ALSO"
    if tool.name != "llgen":
        yield ".BR llgen (1)."
    yield inline("The pages named here are in `share/doc/llgen/docs`, under "
                 "the prefix that llgen is installed in.")


def main() -> int:
    if len(sys.argv) != 4:
        print(__doc__, file=sys.stderr)
        return 2
    tool, page, output = map(Path, sys.argv[1:])
    output.write_text("\n".join(man_page(tool.absolute(), page)) + "\n")
    return 0


if __name__ == "__main__":
    sys.exit(main())
