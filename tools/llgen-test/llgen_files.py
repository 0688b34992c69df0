"""The files of a suite, as editors and version control leave them."""

import codecs
import difflib
import re
from typing import Iterator

LINE_END = re.compile(rb"\r\n?|\n")


def as_utf8(data: bytes) -> bytes:
    """Drops a byte-order mark, and transcodes UTF-16 that has one."""
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16", "replace").encode()
    return data[3:] if data.startswith(codecs.BOM_UTF8) else data


def as_text(data: bytes) -> str:
    """The text with LF as its line end. Bytes that are not UTF-8 survive."""
    return LINE_END.sub(b"\n", as_utf8(data)).decode(errors="surrogateescape")


def undo_saving(expected: bytes, actual: bytes) -> Iterator[bytes]:
    """Yields what `expected` may have been before an editor saved it.

    Saving may add a byte-order mark and convert all line ends. It does not
    convert only some, so a mix of line ends is the tool's own output.
    """
    for text in expected, as_utf8(expected):
        yield text
        if set(LINE_END.findall(text)) in ({b"\r\n"}, {b"\r"}):
            # The output may have had some of these line ends already.
            theirs = iter(LINE_END.findall(actual))
            yield LINE_END.sub(lambda _: next(theirs, b"\n"), text)


def matches(expected: bytes, actual: bytes) -> bool:
    return any(text == actual
               or text and actual in (text + b"\n", text + b"\r\n")
               for text in undo_saving(expected, actual))


def shown_lines(data: bytes) -> Iterator[str]:
    """Spells out what would make two different lines look alike."""
    for line in re.findall(rb"[^\n]*\n|[^\n]+", data):
        text = line.decode(errors="backslashreplace")
        text = text.replace("\r", "<CR>").replace("\uFEFF", "<U+FEFF>")
        text = re.sub(r"[ \t]\n", lambda end: end[0][0] + "<line end>\n", text)
        yield text if text.endswith("\n") else text + "<no line end>\n"


def difference(name: str, expected: bytes, actual: bytes) -> str:
    """The shortest diff from any form that `expected` may have had."""
    new = list(shown_lines(actual))
    return min(("".join(difflib.unified_diff(list(shown_lines(text)), new,
                                             name, "actual"))
                for text in undo_saving(expected, actual)), key=len)
